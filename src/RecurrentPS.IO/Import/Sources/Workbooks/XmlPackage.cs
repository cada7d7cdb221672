using System.IO.Compression;
using System.Xml;

namespace RecurrentPS.IO.Import.Sources.Workbooks;

/// <summary>
/// The parts of a zipped workbook, and the links between them. Elements are known by their local names, which the
/// usual and the strict form of Open XML share.
/// </summary>
internal sealed class XmlPackage : IDisposable
{
    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public XmlPackage(Stream file)
    {
        archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    public IEnumerable<long> PartLengths => archive.Entries.Select(entry => entry.Length);

    /// <summary>The part that lists the sheets, or null if it is not there or not XML.</summary>
    public string? FindWorkbook()
    {
        string path = Links("").Find(link => link.Kind == "officeDocument")?.Path ?? "xl/workbook.xml";
        return parts.ContainsKey(path) && path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) ? path : null;
    }

    /// <summary>The reader at the start of each element in turn. A part that is absent has none.</summary>
    public IEnumerable<XmlReader> Elements(string path)
    {
        if (!parts.TryGetValue(path, out ZipArchiveEntry? part))
        {
            yield break;
        }

        var settings = new XmlReaderSettings { CloseInput = true, CheckCharacters = false, IgnoreComments = true };
        using var xml = XmlReader.Create(part.Open(), settings);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }

    /// <summary>The parts that a part links to. The empty path is the package itself.</summary>
    public List<Link> Links(string path)
    {
        string folder = path[..(path.LastIndexOf('/') + 1)];
        var root = new Uri($"part://package/{folder}");
        List<Link> links = [];
        foreach (XmlReader xml in Elements($"{folder}_rels/{path[folder.Length..]}.rels"))
        {
            if (xml["Type"] is { } type && Uri.TryCreate(root, xml["Target"]?.Replace('\\', '/'), out Uri? target))
            {
                string kind = type[(type.LastIndexOf('/') + 1)..];
                links.Add(new Link(xml["Id"], kind, Uri.UnescapeDataString(target.AbsolutePath).TrimStart('/')));
            }
        }

        return links;
    }

    public void Dispose() => archive.Dispose();

    /// <param name="Id">By which the linking part refers to it.</param>
    /// <param name="Kind">Such as "worksheet" or "styles".</param>
    /// <param name="Path">From the package's root.</param>
    public sealed record Link(string? Id, string Kind, string Path);
}
