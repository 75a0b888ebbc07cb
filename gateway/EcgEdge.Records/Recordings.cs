using EcgEdge.Records.Leads;
using EcgEdge.Records.Wfdb;

namespace EcgEdge.Records;

/// <summary>Opens a recording of any supported kind.</summary>
internal static class Recordings
{
    /// <summary>Opens one lead of a file, or of a WFDB record named with or without <c>.hea</c>.</summary>
    /// <exception cref="InputException">The file is absent, damaged or unsupported, or does not say enough.</exception>
    public static Recording Open(string path, ReadOptions options)
    {
        IRecordFile file = Inspect(path, options);
        return file.Open(LeadChoice.Pick(file, options.Lead));
    }

    /// <summary>Opens each lead of a list such as <c>ii,v2,v5</c>. The caller disposes them.</summary>
    public static List<Recording> OpenLeads(string path, ReadOptions options, int most)
    {
        IRecordFile file = Inspect(path, options);
        int[] indices = LeadChoice.PickSeveral(file, options.Lead, most);
        var leads = new List<Recording>();
        try
        {
            foreach (int index in indices)
            {
                leads.Add(file.Open(index));
            }

            return leads;
        }
        catch
        {
            leads.ForEach(lead => lead.Dispose());
            throw;
        }
    }

    /// <summary>Reads what a file says about itself.</summary>
    public static IRecordFile Inspect(string path, ReadOptions options)
    {
        options.Check();
        if (WfdbRecord.HeaderOf(path) is string header)
        {
            return new WfdbRecord(header, options);
        }

        InputFile.Open(path).Dispose();
        throw new InputException($"{path}: is no WFDB record.");
    }
}
