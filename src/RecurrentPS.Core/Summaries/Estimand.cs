using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Curves;
using RecurrentPS.Core.Estimators;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.Core.Summaries;

internal enum EstimandKind
{
    Mean,
    Survival,
    Incidence,
}

/// <summary>A marginal curve: the mean number of events, survival, or the incidence of one cause.</summary>
internal sealed record Estimand(EstimandKind Kind, string? Cause = null)
{
    private const string IncidencePrefix = "Incidence:";

    public string Name => Cause is null ? Kind.ToString() : IncidencePrefix + Cause;

    public Measure Measure => Kind switch
    {
        EstimandKind.Mean => Measure.MeanEvents,
        EstimandKind.Survival => Measure.TerminalHazard,
        _ => new Measure("subdistribution hazard", "A higher subdistribution hazard means that more subjects end by that cause.")
        {
            Phrase = $"subdistribution hazard for cause {Cause}",
        },
    };

    public CurveKind CurveKind => Kind switch
    {
        EstimandKind.Mean => new(Name, "Mean number of events", "Events per subject"),
        EstimandKind.Survival => new(Name, "Survival: free of a terminal event", "Share of subjects") { Start = 1 },
        _ => new(Name, $"Incidence of cause {Cause}", "Share of subjects") { LeastRoom = 0.25 },
    };

    public Link Link => Kind switch
    {
        EstimandKind.Mean => Link.Log,
        EstimandKind.Survival => Link.Survival,
        _ => Link.Incidence,
    };

    /// <summary>Every curve that the study has.</summary>
    public static Estimand[] AllOf(Study study) => study.TerminalEvents == 0
        ? [new(EstimandKind.Mean)]
        : [new(EstimandKind.Mean), new(EstimandKind.Survival), .. study.Causes.Select(cause => new Estimand(EstimandKind.Incidence, cause))];

    /// <summary>The order of <see cref="AllOf"/>.</summary>
    public static int Compare(Estimand a, Estimand b) =>
        a.Kind != b.Kind ? a.Kind - b.Kind : IdOrder.Compare(a.Cause?.ToUpperInvariant(), b.Cause?.ToUpperInvariant());

    /// <summary>Reads a row's estimand, or gives null.</summary>
    public static Estimand? Parse(string name) =>
        name.Equals(nameof(EstimandKind.Mean), StringComparison.OrdinalIgnoreCase) ? new(EstimandKind.Mean)
        : name.Equals(nameof(EstimandKind.Survival), StringComparison.OrdinalIgnoreCase) ? new(EstimandKind.Survival)
        : name.StartsWith(IncidencePrefix, StringComparison.OrdinalIgnoreCase) ? new(EstimandKind.Incidence, name[IncidencePrefix.Length..])
        : null;

    /// <summary>The study's curves with these names, where Incidence alone stands for every cause.</summary>
    public static Estimand[] Choose(Study study, IEnumerable<string> names) => [.. names.SelectMany(name =>
    {
        bool everyCause = name.Equals(nameof(EstimandKind.Incidence), StringComparison.OrdinalIgnoreCase);
        if (everyCause || Parse(name) is { Kind: not EstimandKind.Mean })
        {
            study.RequireTerminalEvents($"-Estimand {Words.Quote(name)} needs; ask for Mean alone");
        }

        Estimand[] all = AllOf(study);
        Estimand[] chosen = Array.FindAll(all, known => everyCause ? known.Kind == EstimandKind.Incidence : known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return chosen.Length > 0 ? chosen : throw new RecurrentException(ErrorId.UnknownEstimand,
            $"There is no estimand {Words.Quote(name)}. This data has: {Words.List(all.Select(known => known.Name))}. 'Incidence' stands for every cause.");
    }).Distinct().Order(Comparer<Estimand>.Create(Compare))];

    /// <summary>The place of the cause in a study, or one that no subject has.</summary>
    public int CauseIn(Histories histories) => Array.IndexOf(histories.Causes, Cause) is >= 0 and int place ? place : int.MaxValue;
}
