using System.Text;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Sources.Delimited;

namespace RecurrentPS.Binding;

/// <summary>Reads the parameters that may be given as an object or by name.</summary>
internal static class ImportArguments
{
    public static CultureInfo? Culture(object? given) =>
        Look(given, name => CultureInfo.GetCultureInfo(name, predefinedOnly: true), "-Culture", "de-DE or en-US");

    public static TimeZoneInfo? Zone(object? given) => Look(
        given,
        TimeZoneInfo.FindSystemTimeZoneById,
        "-TimeZone",
        "Europe/Berlin, or an Id from Get-TimeZone -ListAvailable");

    public static Encoding? Encoding(object? given) =>
        Look(given, EncodingNamed, "-Encoding", "utf8, unicode, windows-1251 or a code page's number");

    public static char? Delimiter(string? given) => given switch
    {
        null => null,
        "\\t" or "`t" or "tab" or "Tab" => '\t',
        [var mark] when Dialect.CanDelimit(mark) => mark,
        _ => throw new RecurrentException(ErrorId.InvalidArgument,
            $"-Delimiter {Words.Quote(given)} cannot separate cells. " +
            "Give one ASCII mark other than a quote, such as ';' or \"`t\"."),
    };

    private static Encoding EncodingNamed(string name) => name.ToLowerInvariant() switch
    {
        "utf8" or "utf8bom" or "utf8nobom" => System.Text.Encoding.UTF8,
        "unicode" or "utf16" => System.Text.Encoding.Unicode,
        "bigendianunicode" => System.Text.Encoding.BigEndianUnicode,
        "utf32" => System.Text.Encoding.UTF32,
        "ansi" => System.Text.Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
        "oem" => System.Text.Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
        var other when int.TryParse(other.TrimStart('c', 'p'), CultureInfo.InvariantCulture, out int page) =>
            System.Text.Encoding.GetEncoding(page),
        _ => System.Text.Encoding.GetEncoding(name),
    };

    private static T? Look<T>(object? given, Func<string, T> find, string parameter, string examples)
        where T : class
    {
        try
        {
            return given is null ? null : Inputs.Bare(given) as T ?? find(Inputs.Text(given));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException
            or TimeZoneNotFoundException or InvalidTimeZoneException)
        {
            string name = Words.Quote(Inputs.Text(given));
            throw new RecurrentException(ErrorId.InvalidArgument,
                $"{parameter} {name} is not known on this machine. Give one such as {examples}.", error);
        }
    }
}
