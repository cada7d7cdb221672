using Parquet.Meta;
using RecurrentPS.IO.Import.Cells;
using Physical = Parquet.Meta.Type;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>A column of a Parquet file.</summary>
/// <param name="Name">With those of the structures around it, as in host.name.</param>
/// <param name="Leaf">Its place among the file's leaves, or that of the first in a list or a map.</param>
/// <param name="Element">Its type.</param>
/// <param name="NotValue">Set for a list or a map.</param>
internal sealed record ParquetField(string Name, int Leaf, SchemaElement Element, CellError? NotValue)
{
    /// <summary>The schema is a tree, listed with each group before its children.</summary>
    public static List<ParquetField> AllIn(List<SchemaElement> schema, string file)
    {
        List<ParquetField> fields = [];
        int next = 1;
        int leaves = 0;
        void VisitChildren(SchemaElement group, string prefix, int depth, bool isInsideColumn)
        {
            if (depth > Composite.MaxDepth)
            {
                throw Composite.TooDeep(file);
            }

            for (int child = 0; child < group.NumChildren; child++)
            {
                SchemaElement element = schema[next++];
                string name = prefix + Cell.Header(element.Name);
                CellError? composite = CompositeOf(element);
                if (!isInsideColumn && (element.Type is not null || composite is not null))
                {
                    fields.Add(new ParquetField(name, leaves, element, composite));
                }

                if (element.Type is null)
                {
                    VisitChildren(element, $"{name}.", depth + 1, isInsideColumn || composite is not null);
                }
                else
                {
                    leaves++;
                }
            }
        }

        VisitChildren(schema[0], prefix: "", depth: 1, isInsideColumn: false);
        return fields;
    }

    /// <summary>
    /// Leaves the library a schema of plain structures and stored values. It would refuse a whole file for one type
    /// that it lacks, or a whole column for one date past the year 9999, and it decodes stored values the fastest.
    /// </summary>
    public static void StripMeaning(FileMetaData footer)
    {
        foreach (SchemaElement element in footer.Schema)
        {
            bool isText = IsText(element);
            element.LogicalType = null;
            element.ConvertedType = isText ? ConvertedType.UTF8 : null;
            if (element.RepetitionType == FieldRepetitionType.REPEATED)
            {
                element.RepetitionType = FieldRepetitionType.OPTIONAL;
            }
        }

        foreach (ColumnChunk chunk in footer.RowGroups.SelectMany(group => group.Columns))
        {
            chunk.MetaData?.Statistics = null;
        }
    }

    public static bool IsText(SchemaElement element) => element.Type == Physical.BYTE_ARRAY
        && (element.ConvertedType is ConvertedType.UTF8 or ConvertedType.ENUM or ConvertedType.JSON
            || element.LogicalType is { STRING: not null } or { ENUM: not null } or { JSON: not null });

    private static CellError? CompositeOf(SchemaElement element) => element switch
    {
        { ConvertedType: ConvertedType.MAP or ConvertedType.MAP_KEY_VALUE } or { LogicalType.MAP: not null } =>
            Composite.Map,
        { ConvertedType: ConvertedType.LIST } or { LogicalType.LIST: not null } => Composite.List,
        { RepetitionType: FieldRepetitionType.REPEATED } => Composite.List,
        _ => null,
    };
}
