namespace EcgEdge.Records.Wfdb;

/// <summary>One signal line of a WFDB header.</summary>
/// <param name="File">The file that holds the samples, relative to the header.</param>
/// <param name="Format">How the samples are packed, such as 212.</param>
/// <param name="SamplesPerFrame">How many times the record's rate this signal has.</param>
/// <param name="Skew">The frames by which the file lags: frame <c>Skew</c> is time zero.</param>
/// <param name="ByteOffset">The bytes before the first sample.</param>
/// <param name="Gain">Counts to one <paramref name="Unit"/>; 0 when the signal is not calibrated.</param>
/// <param name="Baseline">The count that stands for zero.</param>
/// <param name="Unit">mV unless the header says otherwise.</param>
/// <param name="InitialValue">The first sample, from which the differences of format 8 start.</param>
/// <param name="Checksum">The sum of all samples, to 16 bits; 0 when the writer gave none.</param>
/// <param name="Name">The description.</param>
internal sealed record SignalSpec(
    string File, int Format, int SamplesPerFrame, int Skew, long ByteOffset,
    double Gain, long Baseline, string Unit, int InitialValue, int Checksum, string Name);
