using EcgEdge.Bench.Emulation;

namespace EcgEdge.Device.Tests.Sampling;

/// <summary>The emulated chip against the data sheet, in bare SPI bytes and without the driver.</summary>
public class EmulatedChipTests
{
    private const int Status = 0x01;
    private const int Fifo = 0x21;
    private const int DelayMs = 116;
    private const double MicrovoltsPerCode = 1e6 / (131_072 * 20);

    [Theory]
    [InlineData(0x04, 0x780004)]
    [InlineData(0x05, 0x3F0000)]
    [InlineData(0x10, 0x000004)]
    [InlineData(0x14, 0x300000)]
    [InlineData(0x15, 0x805000)]
    public void A_reset_brings_back_each_register_s_own_value(int address, int value)
    {
        var chip = new EmulatedMax30003(Hearts.Healthy(1), 0);
        Write(chip, address, 0x000010);
        Assert.Equal(0x000010, Read(chip, address));

        Write(chip, 0x08, 0);

        Assert.Equal(value, Read(chip, address));
    }

    [Fact]
    public void The_id_is_garbage_as_the_first_command_and_right_after_that()
    {
        var chip = new EmulatedMax30003(Hearts.Healthy(1), 0);

        Assert.NotEqual(5, Read(chip, 0x0F) >> 20);
        Assert.Equal(5, Read(chip, 0x0F) >> 20);
    }

    [Fact]
    public void The_FIFO_tags_its_last_word_and_then_reads_empty()
    {
        EmulatedMax30003 chip = Started(_ => 0);

        chip.RunTo(12);

        Assert.Equal([0, 0, 2, 6, 6], Enumerable.Range(0, 5).Select(_ => Tag(Read(chip, Fifo))));
    }

    [Fact]
    public void The_33rd_sample_overflows_the_FIFO_until_it_is_reset()
    {
        EmulatedMax30003 chip = Started(_ => 0);
        chip.RunTo(128);
        Assert.Equal([0x800100, 0x800000], [Read(chip, Status), Read(chip, Status)]);

        chip.RunTo(132);

        Assert.Equal((1, 7, 7), ((Read(chip, Status) >> 22) & 1, Tag(Read(chip, Fifo)), Tag(Read(chip, Fifo))));
        Write(chip, 0x0A, 0);
        chip.RunTo(136);
        Assert.Equal((0, 2), (Read(chip, Status), Tag(Read(chip, Fifo))));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 4)]
    public void A_pulse_comes_out_116_ms_later_at_the_scale_of_the_gain(int gainCode, int factor)
    {
        int[] words = Words(Started(i => i == 600 ? 1000 : 0, cnfgEcg: 0x402000 | (gainCode << 16)), 700);

        Assert.Equal(1000 * factor, Microvolts(words[600 + (DelayMs / 4)]), 2.0);
        Assert.Equal(0, Microvolts(words[599 + (DelayMs / 4)]), 2.0);
    }

    [Fact]
    public void The_electrodes_are_disconnected_until_the_multiplexer_is_set() =>
        Assert.All(Words(Started(i => i % 2 * 1000, cnfgEmux: 0x300000), 100), word => Assert.Equal(0, Microvolts(word), 2.0));

    [Fact]
    public void The_high_pass_starts_settled_on_an_offset() =>
        Assert.All(Words(Started(_ => 25_000), 500), word => Assert.Equal(0, Microvolts(word), 2.0));

    [Theory]
    [InlineData(0.04, 0x402000, 0.04)]
    [InlineData(0.4, 0x402000, 0.4)]
    [InlineData(0.0001, 0x406000, 0.5)]
    public void A_step_decays_by_the_corner_of_the_high_pass(double analogHz, int cnfgEcg, double cornerHz)
    {
        int[] words = Words(Started(i => i < 600 ? 0 : 10_000, cnfgEcg, highPassHz: analogHz), 800);

        Assert.Equal(10_000 * Math.Exp(-2 * Math.PI * cornerHz * 0.4), Microvolts(words[700 + (DelayMs / 4)]), 40.0);
    }

    [Fact]
    public void A_large_step_clips_and_is_then_shed_by_half_a_second_of_fast_recovery()
    {
        int[] words = Words(Started(i => i < 600 ? 0 : 100_000), 900)[(600 + (DelayMs / 4))..];

        Assert.All(words[..32], word => Assert.Equal(32_500, Microvolts(word), 2.0));
        Assert.All(words[32..157], word => Assert.Equal(1, Tag(word) & 1));
        Assert.All(words[157..], word => Assert.Equal((0, 0), (Tag(word) & 1, word >> 8)));
    }

    [Fact]
    public void A_lead_is_flagged_off_after_115_ms_and_until_it_is_back_and_that_has_been_read()
    {
        EmulatedMax30003 chip = Started(_ => 0);
        int FlagAt(int ms)
        {
            chip.RunTo(ms);
            return (Read(chip, Status) >> 20) & 1;
        }

        chip.PullLeadOff();
        Assert.Equal([0, 1, 1], [FlagAt(112), FlagAt(120), FlagAt(500)]);
        chip.PutLeadBack();
        Assert.Equal([1, 0], [FlagAt(900), FlagAt(900)]);
    }

    private static EmulatedMax30003 Started(Func<int, float> signal, int cnfgEcg = 0x402000, int cnfgEmux = 0, double highPassHz = 0.04)
    {
        var chip = new EmulatedMax30003(Hearts.Of([.. Enumerable.Range(0, 1000).Select(signal)]), 0, highPassHz);
        Write(chip, 0x10, 0x181217);
        Write(chip, 0x14, cnfgEmux);
        Write(chip, 0x15, cnfgEcg);
        Write(chip, 0x05, 0xA90000);
        Write(chip, 0x09, 0);
        return chip;
    }

    private static int[] Words(EmulatedMax30003 chip, int count) => [.. Enumerable.Range(1, count).Select(i =>
    {
        chip.RunTo(4 * i);
        return Read(chip, Fifo);
    })];

    private static int Tag(int word) => (word >> 3) & 7;

    private static double Microvolts(int word) => (word << 8 >> 14) * MicrovoltsPerCode;

    private static void Write(EmulatedMax30003 chip, int address, int value) =>
        chip.Transfer([(byte)(address << 1), (byte)(value >> 16), (byte)(value >> 8), (byte)value], new byte[4]);

    private static int Read(EmulatedMax30003 chip, int address)
    {
        byte[] reply = new byte[4];
        chip.Transfer([(byte)((address << 1) | 1), 0, 0, 0], reply);
        return (reply[1] << 16) | (reply[2] << 8) | reply[3];
    }
}
