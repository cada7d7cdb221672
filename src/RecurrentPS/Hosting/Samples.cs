using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Importers;
using RecurrentPS.IO.Import.Tables;
using RecurrentPS.Plumbing;

namespace RecurrentPS.Hosting;

/// <summary>The data sets that ship with the module.</summary>
internal static class Samples
{
    public static Study Read(string name, Work work) => name.ToLowerInvariant() switch
    {
        "bladder" => Import(new() { TimeUnit = TimeUnit.Month }, work, "bladder.csv"),
        "cgd" => Import(new() { TimeUnit = TimeUnit.Day }, work, "cgd.csv"),
        "valveseat" => Import(new() { TimeUnit = TimeUnit.Day }, work, "valve-seat.csv"),
        "fleet" => Import(FleetOptions(), work, "crashes.csv", "servers.csv"),
        _ => throw new RecurrentException(ErrorId.InvalidArgument, $"There is no sample {Words.Quote(name)}."),
    };

    private static ImportOptions FleetOptions() => new()
    {
        Id = "Host",
        Time = "At",
        Origin = "Installed",
        End = "Removed",
        Terminal = "Failed",
        AsOf = "2026-12-01",
        EventColumns = ["Kind", "Minutes"],
    };

    private static Study Import(ImportOptions options, Work work, string file, string? roster = null)
    {
        var importer = new Importer(new ImportContext(options, work), hasRoster: roster is not null);
        importer.ReadFiles([PathOf(file)], roster is null ? [] : [PathOf(roster)]);
        return importer.Finish();
    }

    private static string PathOf(string file) => Path.Combine(ModuleInitializer.Folder, "samples", file);
}
