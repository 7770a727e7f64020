package org.virtloom.ui.machine.editing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.creation.Step;
import org.virtloom.model.edit.AddedDisk;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Signal;

/**
 * An open editing form: a {@link Draft}, its scope (running or saved), its diff, and the handling of concurrent edits.
 */
public final class EditFormViewModel {
    final ObjectProperty<Scope> scope;
    final BooleanProperty diffShown = new SimpleBooleanProperty();

    private final Editor editor;
    private final MachineViewModel machine;
    private final Draft draft;
    private final List<Scope> scopes;
    private final FormViewModel form;
    private final Signal changed = new Signal();
    private Documents seen;

    EditFormViewModel(Editor editor, EditContext context, Draft draft) {
        this.editor = editor;
        this.draft = draft;
        machine = context.machine();
        seen = context.documents();
        scopes = Scope.offeredBy(
                seen.liveXml().filter(draft.concerns).isPresent(),
                seen.savedXml().filter(draft.concerns).isPresent());
        scope = new SimpleObjectProperty<>(scopes.get(0));
        form = new FormViewModel(
                Messages.get("edit.formTitle", machine.name(), draft.title),
                draft.intro,
                draft.button,
                draft.fields,
                this::submit);
        form.edited().listen(changed::fire);
        scope.subscribe((before, after) -> rebase());
    }

    public FormViewModel form() {
        return form;
    }

    List<Scope> scopes() {
        return scopes;
    }

    Optional<PinningViewModel> pinning() {
        return draft.pinning;
    }

    ObservableValue<String> diff() {
        return diffShown.flatMap(shown ->
                changed.changes().map(unused -> shown ? foresee(plan -> diffOrNone(plan.diff())) : ""));
    }

    /** What the user should know before applying; usually nothing. */
    ObservableValue<String> forecast() {
        return changed.changes()
                .map(unused -> foresee(plan -> plan.needsRestart() ? Messages.get("edit.foresee.restart") : ""));
    }

    private static String diffOrNone(String diff) {
        return diff.isEmpty() ? Messages.get("edit.diff.none") : diff;
    }

    private String foresee(Function<EditPlan, String> words) {
        try {
            return form.isValid() ? words.apply(recipe().plan(seen)) : "";
        } catch (InputException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private EditPlan.Recipe recipe() throws InputException {
        List<Mutation> mutations = new ArrayList<>();
        for (Draft.Answers answers : draft.answers) {
            mutations.add(answers.mutation());
        }
        Scope chosen = scope.get();
        Optional<NewVolume> volume = draft.preparation.volume();
        Optional<Step.Import> imported = draft.imported.get();
        return documents -> EditPlan.of(documents, chosen, domain -> {
                    for (Mutation mutation : mutations) {
                        mutation.apply(domain);
                    }
                })
                .withVolume(volume)
                .withImport(imported);
    }

    private CompletableFuture<?> submit() throws InputException {
        EditPlan.Recipe recipe = recipe();
        if (recipe.plan(seen).isEmpty()) {
            return completedFuture(Done.DONE);
        }

        boolean acceptsUnsurveyed = draft.fields.stream()
                .flatMap(field -> field.checklist().stream())
                .anyMatch(checks -> checks.accepted().get());
        return editor.apply(
                        machine,
                        draft.title,
                        seen,
                        recipe,
                        acceptsUnsurveyed ? Accepted.ids(Set.of(AddedDisk.SURVEY_FAILED)) : Accepted.NONE)
                .thenCompose(outcome -> Editor.overtaking(machine, outcome)
                        .thenApply(theirs -> theirs.map(this::startFrom).orElseGet(() -> asRefusal(outcome))));
    }

    private Outcome<EditOutcome> startFrom(Documents theirs) {
        String change = seen.differenceTo(theirs);
        seen = theirs;
        rebase();
        return Outcome.of(
                Outcome.Kind.FAILED, new Failure(Text.of("edit.overtakenForm", Text.of("edit.overtaken")), change));
    }

    // The form has no place for the findings, so it shows the one that stopped the edit.
    private static Outcome<EditOutcome> asRefusal(Outcome<EditOutcome> outcome) {
        return outcome.is(Outcome.Kind.BLOCKED) ? Outcome.of(Outcome.Kind.FAILED, outcome.failure()) : outcome;
    }

    // Fields that the user has not edited show the values from the XML that the change applies to.
    private void rebase() {
        Optional<XmlElement> saved = seen.savedXml().filter(unused -> scope.get() != Scope.RUNNING);
        saved.or(seen::liveXml).ifPresent(domain -> draft.rebasers.forEach(rebaser -> rebaser.accept(domain)));
        changed.fire();
    }
}
