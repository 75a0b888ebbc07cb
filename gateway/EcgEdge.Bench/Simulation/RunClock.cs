namespace EcgEdge.Bench.Simulation;

/// <summary>The wearer's time during an offline run, on the recording's axis. The analysis lags it by the chip's delay and the FIFO.</summary>
internal sealed class RunClock
{
    public long NowMs { get; set; }
}
