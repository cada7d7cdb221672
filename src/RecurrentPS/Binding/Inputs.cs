using System.Collections;
using System.Data;
using RecurrentPS.Core;
using RecurrentPS.Core.Inference;
using RecurrentPS.Core.Studies;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.Binding;

/// <summary>Takes apart what PowerShell hands to a cmdlet.</summary>
internal static class Inputs
{
    public const string DataSource = "data, as from Import-RecurrentData";
    public const string FitSource = "a fit, as from Invoke-Wang2001";
    public const string DataOrFit = $"{DataSource}, or {FitSource}";

    public static object? Bare(object? value) => value is PSObject { BaseObject: not PSCustomObject and var inner } ? inner : value;

    /// <summary>The items of a collection given as an argument, or the one object that came down the pipeline.</summary>
    public static IEnumerable<object> Each(object? value) => Bare(value) switch
    {
        null => [],
        (IEnumerable and not (string or IDictionary)) or DataTable => LanguagePrimitives.GetEnumerable(value).OfType<object>(),
        _ => [value!],
    };

    /// <summary>A plain hashtable's order changes from run to run, so its names are sorted.</summary>
    public static IEnumerable<(string Name, object? Value)> Entries(IDictionary table)
    {
        IEnumerable<(string Name, object? Value)> entries = table.Keys.Cast<object>().Select(key => ($"{key}", table[key]));
        return table is Hashtable ? entries.OrderBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase) : entries;
    }

    public static Study Data(object input) => Bare(input) is RecurrentData data ? data.Study : throw Wrong(input, DataSource);

    public static Fit Fit(object input) => Bare(input) is RecurrentFit fit ? fit.Fit : throw Wrong(input, FitSource);

    public static RecurrentException Wrong(object input, string wanted)
    {
        if (IsDeserialized(input))
        {
            return new RecurrentException(ErrorId.DeserializedInput,
                "This object came back deserialized from a job, a remote session or a file, and holds only its summary. Import the data and fit it again here; " +
                "or send back rows instead (Get-RecurrentCoefficient, Get-RecurrentInterval); or use Start-ThreadJob or ForEach-Object -Parallel, which keep objects whole.");
        }

        string given = Bare(input) switch
        {
            RecurrentData => "data",
            RecurrentFit => "a fit",
            string text => $"the text {Words.Quote(text)}",
            PSObject or IDictionary => "a plain row",
            var other => $"a {other?.GetType().Name}",
        };
        return new RecurrentException(ErrorId.WrongInput, $"This command takes {wanted}, and was given {given}.");
    }

    /// <summary>Adds one object as a row. <paramref name="wanted"/> says what the cmdlet takes, in case it is none.</summary>
    public static void AddRow(ObjectRows rows, object input, string wanted)
    {
        foreach ((string name, object? value) in Fields(input, wanted))
        {
            if (rows.ColumnFor(name) is { } column)
            {
                rows.Set(column, Read(value));
            }
        }

        rows.EndRow(rows.IsEmptySoFar && IsEmpty(input, wanted));
    }

    public static bool IsEmpty(object row, string wanted) => Fields(row, wanted).All(field => string.IsNullOrWhiteSpace(Text(Read(field.Value))));

    /// <summary>A row's names and values. A property stands for its own value until it is read, since one such as an event's message is costly.</summary>
    public static IEnumerable<(string Name, object? Value)> Fields(object input, string wanted) => Bare(input) switch
    {
        RecurrentData or RecurrentFit or string or ValueType => throw Wrong(input, wanted),
        IDictionary table => Entries(table),
        DataRow row => row.Table.Columns.Cast<DataColumn>().Select(column => (column.ColumnName, (object?)row[column])),
        IDataRecord record => Enumerable.Range(0, record.FieldCount).Select(field => (record.GetName(field), (object?)record[field])),
        _ when IsDeserialized(input) => throw Wrong(input, wanted),
        _ => PSObject.AsPSObject(input).Properties.Where(property => property.IsGettable).Select(property => (property.Name, (object?)property)),
    };

    /// <summary>A value without PowerShell's wrapper. A collection becomes its items, spaced as PowerShell would write them.</summary>
    public static object? Plain(object? value) => Bare(value) is IList and not (byte[] or char[]) ? LanguagePrimitives.ConvertTo<string>(value) : Bare(value);

    public static string Text(object? value) => Convert.ToString(Plain(value), CultureInfo.InvariantCulture) ?? "";

    public static T Choice<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(name, ignoreCase: true);

    /// <summary>The value of one of <see cref="Fields"/>.</summary>
    public static object? Read(object? field)
    {
        try
        {
            return Plain(field is PSPropertyInfo property ? property.Value : field);
        }
        catch (GetValueException error)
        {
            throw new RecurrentException(ErrorId.WrongInput, $"The property {Words.Quote(((PSPropertyInfo)field!).Name)} cannot be read: {error.Message} Leave it out with Select-Object.", error);
        }
    }

    private static bool IsDeserialized(object input) =>
        input is PSObject { TypeNames: ["Deserialized.RecurrentPS.RecurrentData" or "Deserialized.RecurrentPS.RecurrentFit", ..] };
}
