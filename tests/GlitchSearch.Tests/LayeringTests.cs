using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests;

/// <summary>Core's folders keep the order of the table in docs/architecture.md. The sources place each type, and the compiled code shows its uses.</summary>
public class LayeringTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly string Core = Path.Combine(TestFiles.Root, "src", "GlitchSearch.Core");

    private static readonly List<string> Folders = [.. Directory.GetDirectories(Core).Select(path => Path.GetFileName(path)).Except(["bin", "obj"])];

    private static readonly List<string> Order =
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(TestFiles.Root, "docs", "architecture.md")), @"^\| `(\w+)` \|", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value).Intersect(Folders),
    ];

    private static readonly Dictionary<short, OperandType> Operands =
        typeof(OpCodes).GetFields().Select(each => (OpCode)each.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    private static readonly Lazy<(string From, string To, string Use)[]> Uses = new(FindUses);

    [Fact]
    public void The_table_lists_every_folder() => Assert.Empty(Folders.Except(Order));

    [Fact]
    public void A_folder_uses_only_those_above_it()
    {
        Assert.Contains(Uses.Value, use => use is { From: "Vetting", To: "Signals" });
        var wrong = Uses.Value.Where(use => Order.Contains(use.From) && Order.IndexOf(use.To) > Order.IndexOf(use.From)).Select(use => use.Use).ToList();
        Assert.True(wrong.Count == 0, string.Join("\n", wrong));
    }

    private static (string, string, string)[] FindUses()
    {
        Dictionary<string, string> homes = [];
        foreach (var folder in Folders)
        {
            foreach (var text in Directory.GetFiles(Path.Combine(Core, folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText))
            {
                var space = Regex.Match(text, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value;
                foreach (Match type in Regex.Matches(text, @"^(?:public|internal)[a-z ]* (?:class|record|struct|interface|enum) ([A-Z]\w*)", RegexOptions.Multiline))
                {
                    homes[$"{space}.{type.Groups[1].Value}"] = folder;
                }
            }
        }

        static string Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : $"{type.Namespace}.{type.Name.Split('`')[0]}";
        static IEnumerable<Type> Parts(Type type) =>
            type.HasElementType ? Parts(type.GetElementType()!) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

        return
        [
            .. typeof(FollowUp).Assembly.GetTypes()
                .SelectMany(type => UsedBy(type).OfType<Type>().SelectMany(Parts).Distinct().Select(used => (User: Outermost(type), Used: Outermost(used))))
                .Distinct().Where(pair => homes.ContainsKey(pair.User) && homes.ContainsKey(pair.Used))
                .Select(pair => (homes[pair.User], homes[pair.Used], $"{pair.User} in {homes[pair.User]} uses {pair.Used} in {homes[pair.Used]}")),
        ];
    }

    private static IEnumerable<Type?> UsedBy(Type type)
    {
        MethodBase[] methods = [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];
        return
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(each => each.FieldType),
            .. methods.SelectMany(method => method.GetParameters().Select(each => (Type?)each.ParameterType).Append((method as MethodInfo)?.ReturnType)),
            .. methods.SelectMany(NamedIn).Select(member => member as Type ?? member?.DeclaringType),
        ];
    }

    // The types, fields and methods that the instructions of a method name.
    private static IEnumerable<MemberInfo?> NamedIn(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var first = code[at++];
            var operand = Operands[first == 0xFE ? (short)(0xFE00 | code[at++]) : first];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : null);
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }
}
