using System.Security.Cryptography;
using System.Text;

namespace Orchestrator.Formats.Reports;

/// <summary>A page's one script, and the policy under which no other runs.</summary>
internal sealed class Script(Markup code)
{
    public Markup Element { get; } = $"""<script type="module">{code}</script>""";

    public string Policy { get; } = $"script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(code.ToString())))}'";
}
