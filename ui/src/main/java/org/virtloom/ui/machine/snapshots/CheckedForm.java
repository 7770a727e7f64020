package org.virtloom.ui.machine.snapshots;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** A form whose work may write to images, with the checks of who else uses them below its fields. */
public final class CheckedForm {
    /** The checks that the fields call for. */
    interface Subject {
        /** The images to look at. With none the host is not surveyed. */
        Set<String> images();

        List<Finding> findings(SnapshotChecks checks);
    }

    /** What stands around the fields. */
    record Wording(String title, String intro, String button) {}

    final Field checksField = new Field("checks", "", Field.Kind.TEXT, "");
    final Checklist checklist = new Checklist();
    final FormViewModel form;

    private final SnapshotJobs jobs;
    private final SnapshotAdvice advice;
    private final Subject subject;
    private final BooleanProperty needed = new SimpleBooleanProperty();
    private Set<String> asked = Set.of();
    private Optional<SnapshotChecks> seen = Optional.empty();

    CheckedForm(
            SnapshotJobs jobs,
            SnapshotAdvice advice,
            Wording wording,
            List<Field> fields,
            Subject subject,
            Supplier<CompletableFuture<?>> work) {
        this.jobs = jobs;
        this.advice = advice;
        this.subject = subject;
        checksField.shownWhen(needed).check(unused -> {
            if (!checklist.allows()) {
                throw new InputException(Text.of("blocks.check.changed"));
            }
        });
        form = new FormViewModel(
                        wording.title(),
                        wording.intro(),
                        wording.button(),
                        Stream.concat(fields.stream(), Stream.of(checksField)).toList(),
                        () -> submit(work))
                .destructive();
        fields.forEach(field -> field.value().subscribe((before, after) -> look()));
        checklist.findings().subscribe((before, after) -> form.edited().fire());
        checklist.accepted().subscribe((before, after) -> form.edited().fire());
        look();
    }

    private void look() {
        Set<String> wanted = subject.images();
        needed.set(!wanted.isEmpty());
        if (asked.containsAll(wanted)) {
            judge();
            return;
        }
        asked = wanted;
        seen = Optional.empty();
        checklist.startChecking();
        Futures.whenDone(
                survey(wanted),
                jobs.jobs().ui(),
                checks -> {
                    if (asked.equals(wanted)) {
                        seen = Optional.of(checks);
                        judge();
                    }
                },
                checklist::showFailure);
    }

    private void judge() {
        seen.map(subject::findings).ifPresent(checklist::show);
    }

    // The form may have stood open for long, so all is checked once more.
    private CompletableFuture<?> submit(Supplier<CompletableFuture<?>> work) {
        if (!needed.get()) {
            return work.get();
        }
        List<String> submitted = values();
        return survey(asked)
                .whenCompleteAsync((checks, failure) -> {}, jobs.jobs().ui())
                .thenCompose(checks -> {
                    seen = Optional.of(checks);
                    judge();
                    if (!values().equals(submitted)) {
                        return failedFuture(new InputException(Text.of("snapshots.check.edited")));
                    }
                    return checklist.allows()
                            ? work.get()
                            : failedFuture(new InputException(Text.of("blocks.check.changed")));
                });
    }

    private List<String> values() {
        return form.fields().stream().map(Field::text).toList();
    }

    private CompletableFuture<SnapshotChecks> survey(Set<String> images) {
        Domain domain = jobs.machine().domain();
        return jobs.machine()
                .host()
                .withDriver(driver -> new ImageSurvey(driver)
                        .wholeHost(images)
                        .thenCombine(
                                new Checkpoints(driver).listIfOffered(domain),
                                (storage, checkpoints) ->
                                        new SnapshotChecks(domain.uuid(), advice, storage, checkpoints)));
    }
}
