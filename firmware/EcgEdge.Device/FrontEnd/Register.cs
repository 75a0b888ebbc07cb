namespace EcgEdge.Device.FrontEnd;

/// <summary>The addresses of the MAX30003's registers, with the data sheet's names.</summary>
internal enum Register
{
    Status = 0x01,
    MngrInt = 0x04,
    MngrDyn = 0x05,
    SwRst = 0x08,
    Synch = 0x09,
    FifoRst = 0x0A,
    Info = 0x0F,
    CnfgGen = 0x10,
    CnfgCal = 0x12,
    CnfgEmux = 0x14,
    CnfgEcg = 0x15,
    FifoBurst = 0x20,
}
