using nanoFramework.TestFramework;
using NFUnitTest.Checks;

namespace NFUnitTest;

/// <summary>Offers the checks to nanoFramework's test launcher. EcgEdge.Device.Tests runs the same ones, and sees that none is left out here.</summary>
[TestClass]
public class DeviceTests
{
    [TestMethod]
    public void The_band_pass_keeps_10_Hz_and_stops_an_offset_and_mains() => SignalChecks.The_band_pass_keeps_10_Hz_and_stops_an_offset_and_mains();

    [TestMethod]
    public void Every_beat_is_found_at_its_R_and_measured() => SignalChecks.Every_beat_is_found_at_its_R_and_measured();

    [TestMethod]
    public void The_beats_have_the_same_checksum_on_every_runtime() => SignalChecks.The_beats_have_the_same_checksum_on_every_runtime();

    [TestMethod]
    public void The_chip_is_set_for_250_samples_a_second_with_no_digital_high_pass() => DriverChecks.The_chip_is_set_for_250_samples_a_second_with_no_digital_high_pass();

    [TestMethod]
    public void A_chip_that_is_absent_foreign_or_deaf_is_not_started() => DriverChecks.A_chip_that_is_absent_foreign_or_deaf_is_not_started();

    [TestMethod]
    public void Codes_become_microvolts_over_the_whole_range_at_every_place() => DriverChecks.Codes_become_microvolts_over_the_whole_range_at_every_place();

    [TestMethod]
    public void The_quick_conversion_agrees_with_the_full_one_or_declines() => DriverChecks.The_quick_conversion_agrees_with_the_full_one_or_declines();

    [TestMethod]
    public void Every_tag_is_honoured_at_every_place() => DriverChecks.Every_tag_is_honoured_at_every_place();

    [TestMethod]
    public void A_beat_is_kept_until_it_is_acknowledged() => OutboxChecks.A_beat_is_kept_until_it_is_acknowledged();

    [TestMethod]
    public void A_full_outbox_drops_its_oldest_beats_and_says_how_many() => OutboxChecks.A_full_outbox_drops_its_oldest_beats_and_says_how_many();

    [TestMethod]
    public void An_asystole_outlives_a_flood_of_other_alarms() => OutboxChecks.An_asystole_outlives_a_flood_of_other_alarms();

    [TestMethod]
    public void A_beat_is_written_with_only_what_was_measured() => MessageChecks.A_beat_is_written_with_only_what_was_measured();

    [TestMethod]
    public void An_alarm_comes_out_of_the_outbox_as_it_went_in() => MessageChecks.An_alarm_comes_out_of_the_outbox_as_it_went_in();

    [TestMethod]
    public void An_ack_is_read_whole_or_not_at_all() => MessageChecks.An_ack_is_read_whole_or_not_at_all();

    [TestMethod]
    public void A_config_takes_effect_whole_or_not_at_all() => MessageChecks.A_config_takes_effect_whole_or_not_at_all();

    [TestMethod]
    public void Settings_may_hold_any_letter_and_escape() => MessageChecks.Settings_may_hold_any_letter_and_escape();

    [TestMethod]
    public void Injected_samples_are_decoded_and_bad_ones_refused() => MessageChecks.Injected_samples_are_decoded_and_bad_ones_refused();

    [TestMethod]
    public void No_mangled_message_throws() => MessageChecks.No_mangled_message_throws();
}
