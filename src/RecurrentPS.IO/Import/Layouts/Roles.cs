using RecurrentPS.Core;
using RecurrentPS.Core.Columns;

namespace RecurrentPS.IO.Import.Layouts;

/// <summary>Which column fills each role in the layouts without a roster. Exactly one of Stop, Time and GapTime is set.</summary>
internal sealed record Roles(string Id, string? Start, string? Stop, string? Time, string? GapTime, string? Status, string? Terminal, string? Cause)
{
    private static readonly (string Role, string[] Keys)[] Usual =
    [
        (nameof(Id), ["id", "subject", "subjectid", "usubjid", "patient", "patientid"]),
        (nameof(Start), ["start", "tstart"]),
        (nameof(Stop), ["stop", "tstop"]),
        (nameof(Time), ["time"]),
        (nameof(Status), ["status", "event"]),
        (nameof(Terminal), ["death", "terminal"]),
        (nameof(Cause), ["cause", "deathtype"]),
    ];

    public string Layout => Stop is not null ? "intervals" : Time is not null ? "event times" : "gap times";

    public string When => Stop ?? Time ?? GapTime!;

    /// <summary>The role that a column of this name gets without any parameter, or null.</summary>
    public static string? UsualRole(string name) => ColumnNames.Key(name) is var key ? Array.Find(Usual, role => role.Keys.Contains(key)).Role : null;

    /// <summary>Every column name that the options may hold.</summary>
    public static string[] Named(ImportOptions options) =>
    [
        .. new object?[] { options.Id, options.RosterId, options.Start, options.Stop, options.Time, options.GapTime, options.Status, options.Terminal, options.Cause, options.Origin, options.Entry, options.End }
            .OfType<string>().Where(name => name.Length > 0),
    ];

    public static string? Find(IReadOnlyList<string> names, object? wanted) => wanted is string name && ColumnNames.IndexOf(names, name) is >= 0 and int place ? names[place] : null;

    /// <summary>The column named by a parameter, or null if the parameter was left out or empty.</summary>
    public static string? Require(IReadOnlyList<string> names, string? wanted, string owner) =>
        string.IsNullOrEmpty(wanted) ? null : Find(names, wanted) ?? throw ColumnNames.Unknown(wanted, owner, names);

    /// <summary>The column named for a role, or else the only one with a usual name for it that no other role has taken.</summary>
    public static string? Pick(IReadOnlyList<string> names, string role, string? wanted, string owner, ImportOptions options)
    {
        string?[] taken = [.. Named(options with { Origin = null, Entry = null, End = null }).Select(name => Find(names, name))];
        string[] found = wanted is null ? [.. names.Where(name => UsualRole(name) == role && !taken.Contains(name))] : [];
        return found.Length < 2 ? found.FirstOrDefault() ?? Require(names, wanted, owner) : throw new RecurrentException(ErrorId.AmbiguousColumn,
            $"{owner} has the columns {Words.Quote(found[0])} and {Words.Quote(found[1])}, and either could be the {role.ToLowerInvariant()}. Name one with -{role}." +
            (role == nameof(Status) ? " If one marks events and the other deaths, name both, as in -Status event -Terminal status." : ""));
    }

    public static RecurrentException Missing(string owner, string what, string remedy, IEnumerable<string> names) =>
        new(ErrorId.MissingColumn, $"{owner} has no column for {what}. {remedy} Its columns are: {Words.List(names)}.");

    public static Roles Of(IReadOnlyList<string> names, string owner, ImportOptions options)
    {
        bool intervals = (options.Start ?? options.Stop) is not null;
        if (new[] { intervals, options.Time is not null, options.GapTime is not null }.Count(given => given) > 1)
        {
            throw new RecurrentException(ErrorId.InvalidArgument, "Give -Start and -Stop, or -Time, or -GapTime: each is a layout of its own.");
        }

        string? Column(string role, string? wanted) => Pick(names, role, wanted, owner, options);
        string id = Column(nameof(Id), options.Id) ?? throw Missing(owner, "the subject's id", "Name it with -Id.", names);
        string? gap = Require(names, options.GapTime, owner), stop = (gap ?? options.Time) is null ? Column(nameof(Stop), options.Stop) : null;
        string? time = (gap ?? stop) is null && !intervals ? Column(nameof(Time), options.Time) : null, start = stop is null ? null : Column(nameof(Start), options.Start);
        if ((gap ?? stop ?? time) is null)
        {
            throw Missing(owner, "the time", "Name the columns with -Start and -Stop, or with -Time, or with -GapTime.", names);
        }

        if (stop is not null && start is null)
        {
            throw Missing(owner, "the start of each interval", $"Name it with -Start; or if each row starts where the one before stops, use -Time {stop}.", names);
        }

        // A plain list of ids and times can only be events. With more columns, one of them may be a status under another name.
        string? status = Column(nameof(Status), options.Status);
        bool onlyEvents = stop is null && (names.Count == 2 || (options.End ?? options.AsOf) is not null);
        return status is not null || onlyEvents
            ? new Roles(id, start, stop, time, gap, status, Column(nameof(Terminal), options.Terminal), Column(nameof(Cause), options.Cause))
            : throw Missing(owner, "the status", "Name it with -Status. If every row is an event, say when follow-up ends with -Roster, -End or -AsOf.", names);
    }

    public override string ToString() => string.Join(", ",
        new[] { (nameof(Id), Id), (nameof(Start), Start), (nameof(Stop), Stop), (nameof(Time), Time), (nameof(GapTime), GapTime), (nameof(Status), Status), (nameof(Terminal), Terminal), (nameof(Cause), Cause) }
            .Where(role => role.Item2 is not null).Select(role => $"-{role.Item1} {Words.Quote(role.Item2!)}"));
}
