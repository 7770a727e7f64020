package org.virtloom.ui.machine.xml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.ErrorLine;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;

/** The XML tab. Unapplied text is kept for each machine, also while another is selected. */
public final class XmlViewModel {
    /** What the tab shows. */
    public enum Page {
        SAVED,
        RUNNING,
        DIFFERENCE
    }

    /** Why the text was refused, and the line of the error, counted from 1; 0 if there is none. */
    public record Refusal(Failure problem, int line) {}

    private record Unapplied(Documents seen, String text, Optional<Refusal> refusal) {}

    final ObjectProperty<Page> page = new SimpleObjectProperty<>(Page.SAVED);

    private final Editor editor;
    private final ConfigViewModel config;
    private final BiConsumer<String, Runnable> confirmDiff;
    private final Map<MachineViewModel, Unapplied> unapplied = new HashMap<>();
    private final Signal changed = new Signal();

    /** {@code confirmDiff} shows a diff, and runs the action if the user agrees to it. */
    public XmlViewModel(Editor editor, BiConsumer<String, Runnable> confirmDiff) {
        this.editor = editor;
        this.confirmDiff = confirmDiff;
        config = editor.config();
        config.changed().listen(() -> {
            config.selection().get().ifPresent(this::adoptText);
            changed.fire();
        });
        page.subscribe((before, after) -> changed.fire());
    }

    public Signal changed() {
        return changed;
    }

    public ObservableValue<Optional<Blank>> blank() {
        return config.blank();
    }

    public String text() {
        Documents documents = config.documents();
        return switch (page.get()) {
            case SAVED -> mine().map(Unapplied::text).or(documents::saved).orElse("");
            case RUNNING -> documents.live().orElse("");
            case DIFFERENCE ->
                config.saved()
                        .flatMap(saved ->
                                config.live().map(live -> TextDiff.unified(saved.toTidyXml(), live.toTidyXml())))
                        .orElse("");
        };
    }

    /** What to say about the page, beside or in place of its text. */
    public String remark() {
        if (page.get() != Page.RUNNING && config.saved().isEmpty()) {
            return Messages.get("xml.noSaved");
        }
        if (page.get() != Page.SAVED && config.live().isEmpty()) {
            return Messages.get("performance.notRunning");
        }
        return page.get() == Page.SAVED && mine().isPresent()
                ? Messages.get("xml.unapplied")
                : Messages.of("xml.remark", page.get());
    }

    /** A line for each machine with text that would be lost with this tab. An absent machine may come back. */
    public List<String> unappliedWarnings() {
        return unapplied.keySet().stream()
                .map(machine -> Messages.get("xml.wouldBeLost", machine.name()))
                .sorted()
                .toList();
    }

    public boolean isEditable() {
        return page.get() == Page.SAVED
                && config.saved().isPresent()
                && editor.obstacle().isEmpty();
    }

    public Optional<Refusal> refusal() {
        return mine().flatMap(Unapplied::refusal).filter(unused -> page.get() == Page.SAVED);
    }

    public void typed(String text) {
        config.selection()
                .get()
                .filter(machine -> isEditable() && !text.equals(text()))
                .ifPresent(machine -> {
                    Documents seen = mine().map(Unapplied::seen).orElse(config.documents());
                    if (seen.saved().equals(Optional.of(text))) {
                        unapplied.remove(machine);
                    } else {
                        unapplied.put(machine, new Unapplied(seen, text, Optional.empty()));
                    }
                    changed.fire();
                });
    }

    public Command revert() {
        return new Command("revert-xml", Messages.get("xml.revert"), obstacle(), () -> {
            config.selection().get().ifPresent(unapplied::remove);
            changed.fire();
        });
    }

    public Command apply() {
        return new Command(
                "apply-xml",
                Messages.get("xml.apply"),
                obstacle(),
                () -> config.selection().get().ifPresent(machine -> mine().ifPresent(draft -> review(machine, draft))));
    }

    private ObservableValue<String> obstacle() {
        return changed.changes()
                .map(unused -> editor.obstacle().isEmpty() && mine().isEmpty()
                        ? Messages.get("xml.unchanged")
                        : editor.obstacle());
    }

    private void review(MachineViewModel machine, Unapplied draft) {
        EditPlan.Recipe recipe = documents -> EditPlan.replacing(documents, draft.text());
        try {
            String diff = recipe.plan(draft.seen()).saved().orElseThrow().diff();
            confirmDiff.accept(
                    diff.isEmpty() ? Messages.get("edit.diff.none") : diff,
                    () -> Futures.whenDone(
                            editor.apply(machine, Messages.get("xml.job"), draft.seen(), recipe, Accepted.NONE)
                                    .thenCompose(outcome -> Editor.overtaking(machine, outcome)
                                            .thenAccept(theirs -> conclude(machine, draft, outcome, theirs))),
                            Runnable::run,
                            done -> {},
                            failure -> refuse(machine, draft, draft.seen(), new Refusal(Failures.of(failure), 0))));
        } catch (InputException e) {
            refuse(
                    machine,
                    draft,
                    draft.seen(),
                    new Refusal(
                            Failures.of(e),
                            ErrorLine.locate(
                                    e.text().toString(), draft.seen().saved().orElse(""), draft.text())));
        }
    }

    private void conclude(MachineViewModel machine, Unapplied draft, Outcome<?> outcome, Optional<Documents> theirs) {
        if (outcome.isSuccess()) {
            unapplied.remove(machine, draft);
            changed.fire();
        } else if (theirs.isPresent()) {
            refuse(
                    machine,
                    draft,
                    theirs.get(),
                    new Refusal(
                            new Failure(
                                    Text.of("xml.overtaken", outcome.text()),
                                    draft.seen().differenceTo(theirs.get())),
                            0));
        } else {
            refuse(machine, draft, draft.seen(), new Refusal(outcome.failure(), ErrorLine.in(outcome.text())));
        }
    }

    private void refuse(MachineViewModel machine, Unapplied draft, Documents seen, Refusal refusal) {
        unapplied.replace(machine, draft, new Unapplied(seen, draft.text(), Optional.of(refusal)));
        page.set(Page.SAVED);
        changed.fire();
    }

    /** A machine that has migrated, or was defined again, gets the text that was typed before. */
    private void adoptText(MachineViewModel machine) {
        if (!unapplied.containsKey(machine)) {
            unapplied.keySet().stream()
                    .filter(former -> former.isGone()
                            && former.domain().uuid().equals(machine.domain().uuid()))
                    .findFirst()
                    .map(unapplied::remove)
                    .ifPresent(text -> unapplied.put(machine, text));
        }
    }

    private Optional<Unapplied> mine() {
        return config.selection().get().map(unapplied::get);
    }
}
