namespace RecurrentPS.Benchmarks;

/// <summary>The seeded studies that are timed. Export-Csv would take minutes over the largest.</summary>
internal static class StudyFiles
{
    public static Work OneThread => new(1);

    /// <summary>Four to five rows a subject.</summary>
    public static Study Histories(string model, int subjects) => Simulator.Histories(
        new Scenario(subjects, Seed: 1) { TerminalEffect = (0.4, -0.2), BaselineRate = model == "Huang2010" ? 0.5 : 0.72, ExposureEffect = model == "Huang2010" ? 0.5 : null }, OneThread);

    public static Inspections Inspections(int subjects) => Simulator.CurrentStatus(new Scenario(subjects, Seed: 1));

    public static void Write(string model, int subjects, string path)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        if (model == "CurrentStatus")
        {
            (Cohort cohort, double[] times, double[] status) = Inspections(subjects);
            File.WriteAllLines(path, times.Select((time, i) => $"{cohort.Id(i)},{time},{status[i]},{Cells(cohort, i, i)}").Prepend($"Id,Time,Status,{Names(cohort)}"));
            return;
        }

        Study study = Histories(model, subjects);
        File.WriteAllLines(path, study.Intervals()
            .Select(row => $"{study.Cohort.Id(row.Subject)},{row.Start},{row.Stop},{row.Status},{row.Cause},{Cells(study.Cohort, row.Subject, row.Row)}")
            .Prepend($"Id,Start,Stop,Status,Cause,{Names(study.Cohort)}"));
    }

    private static string Names(Cohort cohort) => string.Join(',', cohort.Columns.Select(column => column.Name));

    private static string Cells(Cohort cohort, int subject, int row) => string.Join(',', cohort.Columns.Select(column => column.Box(subject, row)));
}
