using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GlitchSearch.Build;

/// <summary>
/// Lets cmdlets share a block of parameters without sharing a base class. A block is an interface whose properties are marked
/// [Parameter]; a partial cmdlet that names it gets those properties, but for any that it or a base has already.
/// A static property DefaultX of the block gives X its initial value.
/// </summary>
[Generator]
public sealed class ParameterBlockGenerator : IIncrementalGenerator
{
    private static readonly SymbolDisplayFormat FullName = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var classes = context.SyntaxProvider.CreateSyntaxProvider(
            (node, _) => node is ClassDeclarationSyntax { BaseList: not null } type && type.Modifiers.Any(SyntaxKind.PartialKeyword),
            (syntax, cancellation) => Generate((INamedTypeSymbol)syntax.SemanticModel.GetDeclaredSymbol(syntax.Node, cancellation)!));
        context.RegisterSourceOutput(classes.Where(file => file.Text.Length > 0), (output, file) => output.AddSource(file.Name, file.Text));
    }

    private static (string Name, string Text) Generate(INamedTypeSymbol cmdlet)
    {
        var inherited = cmdlet.BaseType?.AllInterfaces ?? [];
        var properties = cmdlet.AllInterfaces
            .Where(block => !inherited.Contains(block, SymbolEqualityComparer.Default))
            .SelectMany(block => block.GetMembers().OfType<IPropertySymbol>())
            .Where(property => IsParameter(property) && !Declares(cmdlet, property.Name))
            .ToList();
        if (properties.Count == 0)
        {
            return ("", "");
        }

        var text = new StringBuilder($"#nullable enable\nnamespace {cmdlet.ContainingNamespace};\n\npartial class {cmdlet.Name}\n{{\n");
        foreach (var property in properties)
        {
            var block = property.ContainingType.ToDisplayString(FullName);
            var hasDefault = !property.ContainingType.GetMembers("Default" + property.Name).IsEmpty;
            var initialValue = hasDefault ? $" = {block}.Default{property.Name};" : "";
            text.Append($"    /// <inheritdoc cref=\"{block}.{property.Name}\"/>\n");
            text.Append($"    [{string.Join(", ", property.GetAttributes().Select(Source))}]\n");
            text.Append($"    public {property.Type.ToDisplayString(FullName)} {property.Name} {{ get; set; }}{initialValue}\n\n");
        }

        return ($"{cmdlet.Name}.g.cs", text.Append("}\n").ToString());
    }

    private static string Source(AttributeData attribute)
    {
        var positional = attribute.ConstructorArguments
            .SelectMany(argument => argument.Kind == TypedConstantKind.Array ? argument.Values : [argument])
            .Select(argument => argument.ToCSharpString() + (argument.Value is double ? "d" : ""));
        var named = attribute.NamedArguments.Select(argument => $"{argument.Key} = {argument.Value.ToCSharpString()}");
        return $"{attribute.AttributeClass!.ToDisplayString(FullName)}({string.Join(", ", positional.Concat(named))})";
    }

    private static bool IsParameter(IPropertySymbol property) =>
        property.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "ParameterAttribute");

    private static bool Declares(INamedTypeSymbol? type, string name) =>
        type is not null && (!type.GetMembers(name).IsEmpty || Declares(type.BaseType, name));
}
