using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import;
using RecurrentPS.IO.Import.Importers;
using RecurrentPS.IO.Import.Tables;
using RecurrentPS.Plumbing;

namespace RecurrentPS.Hosting;

/// <summary>The public data sets that ship with the module.</summary>
internal static class Samples
{
    public static string PathOf(string name) => Path.Combine(ModuleInitializer.Folder, "samples", Describe(name).File);

    public static Study Read(string name, Work work)
    {
        var options = new ImportOptions { TimeUnit = Describe(name).Unit };
        var importer = new Importer(new ImportContext(options, work), hasRoster: false);
        importer.ReadFiles([PathOf(name)]);
        return importer.Finish();
    }

    private static (string File, TimeUnit Unit) Describe(string name) => name.ToLowerInvariant() switch
    {
        "bladder" => ("bladder.csv", TimeUnit.Month),
        "cgd" => ("cgd.csv", TimeUnit.Day),
        "valveseat" => ("valve-seat.csv", TimeUnit.Day),
        _ => throw new RecurrentException(ErrorId.InvalidArgument, $"There is no sample {Words.Quote(name)}."),
    };
}
