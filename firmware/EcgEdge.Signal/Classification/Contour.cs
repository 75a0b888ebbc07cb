namespace EcgEdge.Signal.Classification;

/// <summary>The low-passed course of normal beats from the QRS into the T wave.</summary>
/// <remarks>A beat that starts in the ventricles also recovers by another path, which the band-passed QRS does not show.</remarks>
internal sealed class Contour
{
    private const int Length = 12;

    /// <summary>The first points, from 48 ms before R to 72 ms after, cover the QRS.</summary>
    private const int QrsPoints = 6;

    /// <summary>How far the last beat was from the normal course, over the QRS and after it, against the normal QRS's size.</summary>
    public int QrsDistance;
    public int TDistance;

    /// <summary>The last beat's summed levels over the QRS and after it.</summary>
    public int QrsArea;
    public int TArea;

    private readonly int[] _normal = new int[Length];
    private readonly int[] _last = new int[Length];
    private int _count;

    public void Reset() => _count = 0;

    public void Compare(short[] low, int position, int isoelectric)
    {
        int[] normal = _normal, last = _last;
        int size = 0, distance = 0, area = 0;
        position -= 6;
        for (int i = 0; i < Length; i++)
        {
            if (i == QrsPoints)
            {
                QrsDistance = distance;
                QrsArea = area;
                distance = area = 0;
            }

            int level = last[i] = low[position] - isoelectric;
            int usual = _count == 0 ? level : normal[i];
            area += level;
            distance += level > usual ? level - usual : usual - level;
            size += usual < 0 ? -usual : usual;
            position += i < QrsPoints ? 3 : 4;
        }

        TArea = area;
        QrsDistance = Fixed.Share(QrsDistance, size / 2);
        TDistance = Fixed.Share(distance, size / 2);
    }

    /// <summary>Takes the last beat for a normal one.</summary>
    public void Learn()
    {
        int[] normal = _normal, last = _last;
        int count = _count += _count < 8 ? 1 : 0;
        for (int i = 0; i < Length; i++)
        {
            normal[i] += (last[i] - normal[i]) / count;
        }
    }
}
