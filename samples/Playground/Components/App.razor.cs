using System.Text.Json;
using Microsoft.JSInterop;
using Playground.Studies;

namespace Playground.Components;

/// <summary>The page. It keeps the text, sends it to the worker, and shows the report on the latest text only.</summary>
public sealed partial class App : IDisposable
{
    /// <summary>A longer gap between two keys counts as the end of typing.</summary>
    private static readonly TimeSpan TypingPause = TimeSpan.FromMilliseconds(300);

    private DotNetObjectReference<App>? self;
    private string text = "";
    private State state;
    private Mistake? mistake;
    private string failure = "";
    private Picture? picture;

    /// <summary>The text that <see cref="picture"/> shows.</summary>
    private string pictured = "";

    /// <summary>Counts changes of mind, so that an answer to an earlier one can be dropped.</summary>
    private int request;

    private enum State
    {
        Empty,
        Working,
        Stopped,
        Ready,
        Refused,
        Failed,
    }

    private Range Blamed => mistake is null ? ..0 : mistake.Start..(mistake.Start + mistake.Length);

    private string Status => state switch
    {
        State.Empty => "Type a law, or pick an example.",
        State.Working => "Checking and inverting the law. Escape stops.",
        State.Stopped => "Stopped.",
        State.Ready => "The law is valid. This page's address now links to it.",
        State.Refused => $"{mistake!.Id}: {mistake.Message}",
        _ => $"The playground could not finish: {failure}",
    };

    /// <summary>Shows the law that the address holds, or else the first example.</summary>
    [JSInvokable]
    public async Task OpenAsync(string? shared)
    {
        Task study = StudyAsync(shared ?? Example.All[0].Text, TimeSpan.Zero);
        StateHasChanged();
        await study;
        StateHasChanged();
    }

    public void Dispose() => self?.Dispose();

    protected override async Task OnInitializedAsync()
    {
        self = DotNetObjectReference.Create(this);
        await Script.InvokeVoidAsync("playground.followAddress", self);
    }

    private Task TypeAsync(string typed) => StudyAsync(typed, TypingPause);

    private async Task StudyAsync(string law, TimeSpan delay)
    {
        int mine = ++request;
        (text, mistake, state) = (law, null, string.IsNullOrWhiteSpace(law) ? State.Empty : State.Working);
        await Task.Delay(delay);
        if (mine != request)
        {
            return;
        }

        await Script.InvokeVoidAsync("playground.share", law);
        if (state == State.Empty)
        {
            await Script.InvokeVoidAsync("playground.abandon");
            return;
        }

        // The page waits as long as the user does, so the call has no time limit.
        Answer answer = await Script.InvokeAsync<Answer>("playground.study", CancellationToken.None, law);
        if (mine == request)
        {
            Show(law, answer);
        }
    }

    private void Show(string law, Answer answer)
    {
        Report? report = answer.Report is null ? null : JsonSerializer.Deserialize(answer.Report, ReportJson.Default.Report);
        if (report is null)
        {
            (state, failure) = (State.Failed, answer.Failure ?? "");
        }
        else if (report.Mistake is not null)
        {
            (state, mistake) = (State.Refused, report.Mistake);
        }
        else
        {
            (state, picture, pictured) = (State.Ready, report.Picture, law);
        }
    }

    private async Task StopAsync()
    {
        if (state == State.Working)
        {
            request++;
            state = State.Stopped;
            await Script.InvokeVoidAsync("playground.abandon");
        }
    }

    /// <summary>The worker's report as JSON, or why there is none.</summary>
    private sealed class Answer
    {
        public string? Report { get; set; }

        public string? Failure { get; set; }
    }
}
