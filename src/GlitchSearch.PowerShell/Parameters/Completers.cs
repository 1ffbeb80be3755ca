using System.Collections;
using System.Management.Automation.Language;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Completes a value on Tab from a list of names.</summary>
internal abstract class NameCompleter : IArgumentCompleter
{
    protected abstract IEnumerable<string> Names { get; }

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        var start = wordToComplete.Trim('\'', '"');
        return Names.Where(name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)).Select(name => new CompletionResult(name));
    }
}

/// <summary>Completes H1, L1, ...</summary>
internal sealed class DetectorCompleter : NameCompleter
{
    protected override IEnumerable<string> Names => Detector.All.Select(detector => detector.Name);
}

/// <summary>Completes F0, Alpha, OrbitAsini, ...</summary>
internal sealed class ParameterCompleter : NameCompleter
{
    private const int UsualOrders = 3;

    protected override IEnumerable<string> Names => ParameterTable.Rows
        .SelectMany(row => Enumerable.Range(0, row.Orders == ParameterOrders.Derivatives ? UsualOrders : 1).Select(row.NameOf));
}
