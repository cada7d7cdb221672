using RecurrentPS.Core;
using RecurrentPS.Core.Studies;

namespace RecurrentPS.IO.Plots;

/// <summary>The subjects at one level of -By, or all of them.</summary>
internal sealed record PlotGroup(string? Level, string Label, int[] Subjects, Style Style)
{
    /// <summary>No more groups than there are colours; the largest are kept.</summary>
    public static PlotGroup[] Of(Cohort cohort, string? by, List<string> notes)
    {
        (string? Level, int[] Subjects)[] all = cohort.Groups(by, notes);
        IEnumerable<int> bySize = Enumerable.Range(0, all.Length).OrderByDescending(k => all[k].Subjects.Length);
        int[] largest = [.. bySize.Take(Style.Count).Order()];
        if (largest.Length < all.Length)
        {
            notes.Add($"Only the {largest.Length} largest of {Words.Count(all.Length, "group")} are shown.");
        }

        string Label(string? level) => by is null ? "all subjects" : $"{cohort.Require(by).Name}: {level}";
        return
        [
            .. largest.Select(k => all[k]).Select((group, place) =>
                new PlotGroup(group.Level, Label(group.Level), group.Subjects, Style.Of(place))),
        ];
    }
}
