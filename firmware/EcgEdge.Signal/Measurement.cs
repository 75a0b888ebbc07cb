namespace EcgEdge.Signal;

/// <summary>Conventions shared by all measured values.</summary>
public static class Measurement
{
    /// <summary>Stands for a value that could not be measured.</summary>
    public const int None = short.MinValue;
}
