package org.virtloom.ui.kit;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** A few fields and what to do with them. When that is refused, the form stays open with its input and the cause. */
public final class FormViewModel {
    /**
     * Starts the work. The future must complete on the UI thread; an {@link Outcome} other than success keeps the form
     * open.
     */
    public interface Submission {
        CompletableFuture<?> submit() throws InputException;
    }

    private final String title;
    private final String intro;
    private final String button;
    private final List<Field> fields;
    private final Submission submission;
    private final Signal edited = new Signal();
    private final BooleanProperty busy = new SimpleBooleanProperty();
    private final BooleanProperty done = new SimpleBooleanProperty();
    private final ObjectProperty<Optional<Failure>> problem = new SimpleObjectProperty<>(Optional.empty());

    private boolean destructive;

    /** {@code intro} is shown above the fields, and may be empty. */
    public FormViewModel(String title, String intro, String button, List<Field> fields, Submission submission) {
        this.title = title;
        this.intro = intro;
        this.button = button;
        this.fields = fields;
        this.submission = submission;
        fields.forEach(field -> {
            field.value().subscribe((before, after) -> edited.fire());
            field.shown().subscribe((before, after) -> edited.fire());
            field.note().subscribe((before, after) -> edited.fire());
            field.checklist().ifPresent(checks -> checks.findings().subscribe((before, after) -> edited.fire()));
        });
    }

    /** Marks a form that destroys something, so that Enter does not submit it. */
    public FormViewModel destructive() {
        destructive = true;
        return this;
    }

    /** A form with nothing to fill in is a confirmation. */
    public boolean isDestructive() {
        return destructive || fields.isEmpty();
    }

    public void submit() {
        if (busy.get()) {
            return;
        }
        try {
            requireValid();
            problem.set(Optional.empty());
            CompletableFuture<?> work = submission.submit();
            busy.set(true);
            Futures.whenDone(work, Runnable::run, this::conclude, cause -> refuse(Failures.of(cause)));
        } catch (InputException e) {
            refuse(Failures.of(e));
        }
    }

    /** Called by the view. */
    public void setClosed(boolean closed) {
        fields.forEach(field -> field.checklist().ifPresent(checks -> checks.setClosed(closed)));
    }

    public boolean hasUnsentInput() {
        return !busy.get() && fields.stream().anyMatch(Field::isChanged);
    }

    public boolean isValid() {
        return fields.stream().allMatch(field -> field.problem().isEmpty());
    }

    /** The labels of required fields that are still empty. They are listed together, without an error on each field. */
    public List<String> missing() {
        return fields.stream()
                .filter(field -> !field.isOn()
                        && !field.isChanged()
                        && !field.problem().isEmpty()
                        && !field.label().isEmpty()
                        && (field.kind() != Field.Kind.FLAG || !destructive))
                .map(Field::label)
                .toList();
    }

    /** Fires when any field changes; a check may depend on other fields. */
    public Signal edited() {
        return edited;
    }

    public String title() {
        return title;
    }

    public String intro() {
        return intro;
    }

    public String button() {
        return button;
    }

    public List<Field> fields() {
        return fields;
    }

    public ObservableValue<Boolean> busy() {
        return busy;
    }

    public ObservableValue<Boolean> done() {
        return done;
    }

    public ObservableValue<Optional<Failure>> problem() {
        return problem;
    }

    // Validates again, since a check that depends on the host can start to fail while no field changes.
    private void requireValid() throws InputException {
        for (Field field : fields) {
            if (!field.problem().isEmpty()) {
                throw new InputException(Text.verbatim(field.problem()));
            }
        }
    }

    private void conclude(@Nullable Object result) {
        if (!(result instanceof Outcome<?> outcome) || outcome.isSuccess()) {
            done.set(true);
        } else if (outcome.is(Outcome.Kind.BLOCKED)
                && fields.stream().anyMatch(field -> field.checklist().isPresent())) {
            refuse(new Failure(Text.sentences(Text.of("blocks.check.changed"), outcome.text()), ""));
        } else {
            refuse(outcome.failure());
        }
    }

    private void refuse(Failure cause) {
        busy.set(false);
        problem.set(Optional.of(cause));
    }
}
