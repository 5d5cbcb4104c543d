using AmlDl.Core.Files;
using AmlDl.Core.Text;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Packages;

/// <summary>
/// The texts of a package and its imports, and which import led to which. It fills from disk as a package is read, and
/// can afterwards stand in for the disk, so that a model file can carry its rules.
/// </summary>
internal sealed class PackageFiles
{
    private readonly Dictionary<string, SourceText> byFullPath = [];
    private readonly Dictionary<(SourceText From, string Package), SourceText> imports = [];
    private readonly Limits? diskLimits;

    /// <summary>Files that are all at hand. The disk is never read.</summary>
    public PackageFiles(SourceText root, IEnumerable<(SourceText From, string Package, SourceText To)> known)
    {
        Root = root;
        foreach (var (from, package, to) in known)
        {
            imports[(from, package)] = to;
        }
    }

    private PackageFiles(SourceText root, Limits limits)
    {
        Root = root;
        diskLimits = limits;
        byFullPath[Path.GetFullPath(root.Name)] = root;
    }

    public SourceText Root { get; }

    public IEnumerable<(SourceText From, string Package, SourceText To)> Imports =>
        imports.Select(import => (import.Key.From, import.Key.Package, import.Value));

    public static PackageFiles Open(InputFile file, Limits limits) => new(XmlDecoding.Load(file, limits), limits);

    /// <summary>The file that an import names, or null if there is none.</summary>
    public SourceText? Find(SourceText from, string package)
    {
        if (imports.TryGetValue((from, package), out var found) || diskLimits is null)
        {
            return found;
        }

        if (Candidates(from, package.Replace('\\', '/')).FirstOrDefault(File.Exists) is not { } path)
        {
            return null;
        }

        if (!byFullPath.TryGetValue(path, out found))
        {
            var shown = Path.IsPathRooted(Root.Name) ? path : Path.GetRelativePath(".", path);
            byFullPath[path] = found = XmlDecoding.Load(new InputFile(shown), diskLimits);
        }

        return imports[(from, package)] = found;
    }

    private static string FolderOf(SourceText file) => Path.GetDirectoryName(Path.GetFullPath(file.Name))!;

    /// <summary>Nothing marks a project's root, so a leading slash tries each folder above the first package.</summary>
    private IEnumerable<string> Candidates(SourceText from, string package)
    {
        var isRooted = package.StartsWith('/');
        var folder = FolderOf(isRooted ? Root : from);
        while (folder is not null)
        {
            yield return Path.GetFullPath(Path.Join(folder, package + ".xml"));
            folder = isRooted ? Path.GetDirectoryName(folder) : null;
        }
    }
}
