package org.virtloom.ui.machine.detail;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.edit.PendingChanges;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.FixRun;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/**
 * What the selected machine needs from the user: the fix for a start that failed, or a shutdown that applies changes.
 */
public final class BannersViewModel {
    private static final String FAILED = "failed-start";
    private static final String PENDING = "pending-changes";

    final Notices notices = new Notices();

    private final ConfigViewModel config;
    private final JobsViewModel jobs;
    private final LifecycleViewModel lifecycle;
    private final Prompts prompts;
    private final ObservableValue<DetailTab> tab;
    private final Subscription subscription;
    // What was last put under each key, so that a banner which the user has dismissed stays away.
    private final Map<String, List<?>> shown = new HashMap<>();
    private final Set<JobViewModel> outdated = Collections.newSetFromMap(new WeakHashMap<>());

    public BannersViewModel(
            Editor editor, LifecycleViewModel lifecycle, Prompts prompts, ObservableValue<DetailTab> tab) {
        this.lifecycle = lifecycle;
        this.prompts = prompts;
        this.tab = tab;
        config = editor.config();
        jobs = editor.jobs();
        subscription = Subscription.combine(
                jobs.changed().listen(this::refresh),
                config.changed().listen(this::refresh),
                tab.subscribe(this::refresh));
    }

    public void dispose() {
        subscription.unsubscribe();
    }

    private void refresh() {
        Optional<MachineViewModel> selected = config.selection().get().filter(MachineViewModel::isPresent);
        Optional<JobViewModel> failed = selected.flatMap(this::failedStart);
        put(
                FAILED,
                failed.stream().toList(),
                () -> explain(
                        selected.orElseThrow(),
                        failed.orElseThrow().outcome().getValue().orElseThrow()));
        // No banner on the console, which needs the space and shows its own hint about a pending display change.
        List<Text> pending = failed.isPresent() || tab.getValue() == DetailTab.CONSOLE
                ? List.of()
                : config.live()
                        .flatMap(live -> config.saved().map(saved -> PendingChanges.between(live, saved)))
                        .orElse(List.of());
        put(
                PENDING,
                pending.isEmpty() ? List.of() : List.of(selected, pending),
                () -> new Notices.Notice(
                        PENDING,
                        Tone.WARNING,
                        Messages.get("lifecycle.pending", Listing.of(pending)),
                        "",
                        List.of(lifecycle.shutDownAndStart())));
    }

    private void put(String key, List<?> cause, Supplier<Notices.Notice> notice) {
        if (cause.equals(shown.put(key, cause))) {
            return;
        }
        if (cause.isEmpty()) {
            notices.dismiss(key);
        } else {
            notices.show(notice.get());
        }
    }

    /** The machine's latest job, if it is a failed start with a known cause and the machine has not changed since. */
    private Optional<JobViewModel> failedStart(MachineViewModel machine) {
        return jobs.all().stream()
                .filter(job -> job.subject().equals(machine))
                .findFirst()
                .filter(job -> job.outcome()
                        .getValue()
                        .filter(outcome -> !outcome.is(Outcome.Kind.BLOCKED)
                                && !outcome.findings().isEmpty())
                        .filter(outcome -> {
                            DomainState state = machine.domain().state();
                            boolean overtaken = stillRuns(outcome) ? !state.isActive() : state.isExecuting();
                            if (overtaken && List.of(job).equals(shown.get(FAILED))) {
                                outdated.add(job);
                            }
                            return !overtaken && !outdated.contains(job);
                        })
                        .isPresent());
    }

    private Notices.Notice explain(MachineViewModel machine, Outcome<?> outcome) {
        Text lead = stillRuns(outcome) ? Text.NONE : Text.of("fixes.start.failed", machine.name());
        Text causes =
                Text.sentences(outcome.findings().stream().map(Finding::text).toList());
        List<Fix> fixes = fixesOf(outcome);
        // While a cause remains that Virtloom cannot fix, a start would only fail again.
        boolean mendable = fixes.size() == outcome.findings().size();
        return new Notices.Notice(
                FAILED,
                Tone.BAD,
                Text.sentences(lead, causes).toString(),
                outcome.detail(),
                mendable ? List.of(fixAndStart(machine, fixes)) : List.of());
    }

    private Command fixAndStart(MachineViewModel machine, List<Fix> fixes) {
        String label = fixes.size() == 1
                ? Messages.of("fixes.andStart", (Enum<?>) fixes.get(0).kind())
                : Messages.get("fixes.allAndStart");
        Text consequence = Text.sentences(
                fixes.stream().map(fix -> fix.consequence(machine.name())).toList());
        Runnable run = () -> {
            notices.dismiss(FAILED);
            Futures.afterwards(
                    new FixRun(jobs, machine, machine.host(), job -> {})
                            .make(Stream.concat(fixes.stream(), Stream.of(Fix.Change.START.of()))
                                    .toList()),
                    Runnable::run,
                    () -> {});
        };
        return consequence.isEmpty()
                ? Command.always("fix-and-start", label, run)
                : Command.always(
                        "fix-and-start",
                        label + "…",
                        () -> prompts.confirm(
                                new Prompts.Question(
                                        Messages.get("fixes.question", machine.name()), consequence.toString(), label),
                                run));
    }

    private static boolean stillRuns(Outcome<?> outcome) {
        return fixesOf(outcome).contains(Fix.Change.FORCE_OFF.of());
    }

    private static List<Fix> fixesOf(Outcome<?> outcome) {
        return outcome.findings().stream()
                .flatMap(finding -> finding.fix().stream())
                .toList();
    }
}
