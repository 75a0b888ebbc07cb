using System.Collections.ObjectModel;

namespace EcgEdge.Records;

/// <summary>Several signals of one file, opened together and disposed together.</summary>
internal sealed class LeadSet : ReadOnlyCollection<Recording>, IDisposable
{
    public LeadSet(IRecordFile file, IEnumerable<int> signals)
        : base(new List<Recording>())
    {
        try
        {
            foreach (int signal in signals)
            {
                Items.Add(file.Open(signal));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        foreach (Recording lead in Items)
        {
            lead.Dispose();
        }
    }
}
