using RecurrentPS.IO.Import;

namespace RecurrentPS.IO.Tests.Import;

public sealed class ZoneTests : ImportFixture
{
    // Berlin's clocks went forward in the night before 30 March 2025.
    private static readonly ImportOptions Berlin = Servers with { TimeUnit = TimeUnit.Hour, TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") };

    [Fact]
    public void Stamps_with_an_offset_are_instants() => Assert.Equal("a 0-23 0", Rows(ReadLog("", "a,2025-03-29T12:00+01:00,2025-03-30T12:00+02:00", Berlin)));

    [Fact]
    public void Stamps_without_one_are_taken_as_written() => Assert.Equal("a 0-24 0", Rows(ReadLog("", "a,2025-03-29T12:00,2025-03-30T12:00", Berlin)));

    [Fact]
    public void Beside_instants_they_are_read_in_the_zone()
    {
        Study study = ReadLog("a,2025-03-29T12:00Z", "a,2025-03-29T12:00,2025-03-30T12:00", Berlin);
        Assert.Equal("a 0-1 1; a 1-23 0", Rows(study));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Without_a_zone_they_are_UTC_with_a_warning()
    {
        Study study = ReadLog("a,2025-03-29T15:00+01:00", "a,2025-03-29T12:00,2025-03-30T12:00", Berlin with { TimeZone = null });
        Assert.Equal("a 0-2 1; a 2-24 0", Rows(study));
        Warned(study, "-TimeZone");
    }
}
