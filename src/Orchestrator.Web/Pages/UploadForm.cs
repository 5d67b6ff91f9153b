using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Reports;
using Orchestrator.RequestReading;

namespace Orchestrator.Web.Pages;

/// <summary>The form that starts a job. The fields for reading are named as the command line's flags, since faults name those.</summary>
internal static class UploadForm
{
    public const string Fleet = "with";

    public static readonly string[] TemplateKinds = ["routing", "cyclic-inventory", "inventory-routing", "split-delivery", "weekly-fleet"];

    public static readonly Dictionary<string, string[]> Choices = new()
    {
        ["kind"] = TemplateKinds,
        ["format"] = [.. RequestFile.FormatNames],
        ["decimal-mark"] = ["point", "comma"],
        ["time-unit"] = ["seconds", "minutes", "hours"],
        ["rounding"] = ["none", "nearest", "floor"],
    };

    private static readonly string[] ReadingFlags = [.. Choices.Keys, "encoding", "decimals", "days", "vehicles"];

    /// <param name="upload">What was sent, to fill in again and to say how it was read. Null for an empty form.</param>
    public static Markup Draw(Upload? upload)
    {
        var (sent, faults) = (upload?.Form ?? FormCollection.Empty, upload?.Read.Issues ?? []);
        Markup Field(string name, string type) => Choices.TryGetValue(name, out var choices)
            ? (Markup)$"""
                <select name="{name}"><option value="">From the file</option>
                {Markup.Each(choices, choice => $"<option{(sent[name] == choice ? " selected" : "")}>{choice}</option>")}</select>
                """
            : $"""<input name="{name}" type="{type}" value="{sent[name].ToString()}" placeholder="From the file">""";
        Markup Flag(string name, string label, string type = "number") => $"<label>{label} <code>--{name}</code>{Field(name, type)}</label>";

        var flagsMatter = faults.Any(fault => ReadingFlags.Any(flag => fault.Message.Contains($"--{flag}", StringComparison.Ordinal)))
            || ReadingFlags.Any(flag => !string.IsNullOrEmpty(sent[flag]));
        var templates = Markup.Each(
            TemplateKinds.Index(), kind => $"""{(kind.Index > 0 ? ", " : "")}<a href="/pages/templates/{kind.Item}.xlsx">{kind.Item}</a>""");
        return $"""
            <h1>Solve a problem</h1>
            <form class="upload" method="post" action="/" enctype="multipart/form-data">
            <div class="drops"><label class="drop"><b>Orders, or a whole problem:</b> a workbook, CSV files, a JSON request, or a benchmark or model file
            <input name="files" type="file" multiple required data-most="{Limits.RequestBytes}" data-too-large="{Upload.TooLarge}"></label>
            <label class="drop"><b>Fleet, for an order list:</b> the depot and the vehicles<input name="{Fleet}" type="file" multiple></label></div>
            <div class="fields">
            <label>Name<input name="name" value="{sent["name"].ToString()}" placeholder="From the file"></label>
            <label>Time limit in seconds<input name="time-limit" type="number" min="0" step="any" value="{sent["time-limit"].ToString()}"
            placeholder="From the file, or {new SolveOptions().TimeLimitSeconds}"></label>
            <label>Gap to stop at, in %<input name="gap" type="number" min="0" max="100" step="any" value="{sent["gap"].ToString()}"
            placeholder="From the file, or 0"></label>
            <button class="button main">Solve</button><noscript><button class="button" name="do" value="{Upload.Preview}">Preview</button></noscript></div>
            <div id="reading">{(upload is null ? null : Reading(upload))}</div>
            <details{(flagsMatter ? " open" : "")}><summary>How the file is read</summary><div class="fields">
            {Flag("kind", "Kind")}{Flag("format", "Format")}{Flag("encoding", "Code page", "text")}
            {Flag("decimal-mark", "Decimal mark")}{Flag("time-unit", "Unit of time")}
            {Flag("rounding", "Rounding of legs")}{Flag("decimals", "Decimals kept")}
            {Flag("days", "Days in the cycle")}{Flag("vehicles", "Vehicles")}</div></details>
            </form>
            <p class="note">Start from a filled-in workbook: {templates}; or a <a href="/pages/templates/fleet.xlsx">fleet</a>.</p>
            """;
    }

    private static Markup Reading(Upload upload)
    {
        var (tone, headline, advice) = upload switch
        {
            { LacksFleet: true } => (
                "open",
                "These orders need a fleet: a depot and its vehicles.",
                "Check the columns below and get a fleet file. Put in your own depot and vehicles, and choose it above. It serves on later days too. "
                    + "Or is this one table of a whole problem? Choose all its CSV files together."),
            { Read.Request.Problem: RoutingProblem day } => (
                "good",
                $"The files hold {Words.Count(day.Customers.Count, "order")} and {Words.Count(day.VehicleTypes.Count, "vehicle type")}.",
                "Check what was read, and press Solve."),
            { Read.Request: not null } => ("good", $"The upload is a {upload.Read.Kind} problem.", "Press Solve."),
            _ => ("bad", $"The upload has {Words.Count(upload.Read.Issues.Count, "fault")}.", "Nothing was solved. Correct what is listed."),
        };
        var listed = upload.LacksFleet ? [] : upload.Read.Request is null ? upload.Read.Issues : upload.Read.Notes.Select(note => new Issue("", note));
        var saving = upload.Fleet is null ? null : (Markup)$"""
            <p class="actions"><button class="button" name="do" value="{Upload.SaveFleet}">
            {(upload.LacksFleet ? "Get a fleet file to fill in" : "Save the fleet with these columns")}</button>
            <span class="soft">The file keeps these choices, so the next list needs none.</span></p>
            """;
        return $"""
            <div class="verdict {tone}" role="alert"><h2>{headline}</h2><p>{advice}</p>{(listed.Any() ? Blocks.Issues(listed) : null)}</div>
            {(upload.Columns.Count == 0 ? null : Blocks.Section("Columns", $"{ColumnPreview.Draw(upload.Columns, upload.Form)}{saving}"))}
            """;
    }
}
