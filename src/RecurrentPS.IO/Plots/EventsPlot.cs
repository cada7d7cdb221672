using OxyPlot;
using OxyPlot.Axes;
using RecurrentPS.Core;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Text;

namespace RecurrentPS.IO.Plots;

/// <summary>A line for each subject's time at risk, with its events and its end.</summary>
internal sealed class EventsPlot : Plot
{
    private const int MaxSubjects = 120;
    private const int MaxLabelled = 40;
    private const int MaxMarks = 5000;

    private readonly Study study;
    private readonly PlotGroup[] groups;

    // What is closer than this is drawn as one.
    private readonly double resolution;

    public EventsPlot(Study study, string? by)
    {
        this.study = study;
        groups = PlotGroup.Of(study.Cohort, by, Notes);
        int total = groups.Sum(group => group.Subjects.Length);
        groups = Array.ConvertAll(groups, group =>
        {
            int[] ranked = [.. group.Subjects.OrderByDescending(subject => study.End[subject])];
            return group with { Subjects = [.. Spread(ranked.Length, Math.Max(5, (int)((long)MaxSubjects * ranked.Length / total))).Select(place => ranked[place])] };
        });
        int[] shown = [.. groups.SelectMany(group => group.Subjects)];
        if (shown.Length < total)
        {
            Notes.Add($"Thinned: showing {Words.Whole(shown.Length)} of {Words.Count(total, "subject")}, evenly spaced by length of follow-up.");
        }

        if (shown.Sum(subject => study.FirstRow[subject + 1] - study.FirstRow[subject]) > MaxMarks)
        {
            resolution = study.LastTime * shown.Length / MaxMarks;
            Notes.Add($"Thinned: a subject's events within {Facts.Amount(resolution)} {study.TimeUnit ?? "time unit"}s of each other share one dot, and shorter gaps are not drawn.");
        }
    }

    public override string Title => "Events of each subject";

    protected override void Draw(Figure figure)
    {
        (PlotGroup Group, int Subject, double Y)[] lines = [.. groups.SelectMany(group => group.Subjects.Select(subject => (group, subject))).Select((line, k) => (line.group, line.subject, (double)-k))];
        bool labelled = lines.Length <= MaxLabelled;
        (double spacing, double dot) = labelled ? (16, 3.2) : (Math.Clamp(560.0 / lines.Length, 5, 12), 2.2);
        string Label(double y) => TextMeasure.Abridge(study.Cohort.Id(lines[(int)Math.Round(-y)].Subject), figure.Width / 4.0, Figure.TextSize);
        figure.Sides = figure.Sides with { Left = 38 + (labelled ? 8 + lines.Max(line => TextMeasure.Width(Label(line.Y), Figure.TextSize)) : 0) };
        var terminal = new Style(Style.Ink, LineStyle.None, MarkerType.Cross);
        figure.AddLegend(
        [
            .. groups.Select(group => (group.Level is null ? "followed" : group.Label, group.Style with { Line = LineStyle.Solid, Marker = MarkerType.None })),
            ("event", new Style(groups.Length > 1 ? Style.Ink : groups[0].Style.Color, LineStyle.None, MarkerType.Circle)),
            .. study.TerminalEvents > 0 ? [("terminal event", terminal)] : Array.Empty<(string, Style)>(),
        ]);
        var subjects = new TickAxis(AxisPosition.Left, labelled ? "Subject" : "Subjects, by length of follow-up", -lines.Length, 1, labelled ? [.. lines.Select(line => line.Y)] : [], Label)
        {
            MajorGridlineStyle = LineStyle.None,
        };
        figure.AddPanel(Math.Max(70, spacing * (lines.Length + 1)), TickAxis.OfTime("Time", study.TimeUnit, study.LastTime, figure), subjects,
        [
            .. lines.GroupBy(line => line.Group).SelectMany(group => new OxyPlot.Series.Series[]
            {
                group.Key.Style.Bars(group.SelectMany(line => Stretches(line.Subject).Select(stretch => (stretch.From, stretch.To, line.Y))), 1.4, opacity: 150),
                (group.Key.Style with { Marker = MarkerType.Circle }).Scatter(group.SelectMany(line => EventTimes(line.Subject).Select(time => (time, line.Y))), dot),
            }),
            terminal.Scatter(lines.Where(line => study.Cause[line.Subject] >= 0).Select(line => (study.FollowUp(line.Subject), line.Y)), dot + 1),
        ]);
    }

    private IEnumerable<double> EventTimes(int subject) =>
        study.EventsOf(subject).ToArray().Select(step => study.Grid[step]).DistinctBy(time => resolution > 0 ? Math.Floor(time / resolution) : time);

    private List<(double From, double To)> Stretches(int subject)
    {
        List<(double From, double To)> stretches = [];
        for (int row = study.FirstRow[subject]; row < study.FirstRow[subject + 1]; row++)
        {
            (double from, double to) = (study.Grid[study.Start[row]], study.Grid[study.Stop[row]]);
            if (stretches.Count > 0 && from - stretches[^1].To <= resolution)
            {
                stretches[^1] = (stretches[^1].From, to);
            }
            else
            {
                stretches.Add((from, to));
            }
        }

        return stretches;
    }
}
