package org.virtloom.ui.machine.creation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.creation.RemovalPlan.Fate;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The form that deletes a machine, and the images that the user ticks. It opens before the host has been surveyed. */
final class DeleteForm {
    final Field storage = new Field("storage", "", Field.Kind.TEXT, "");
    /** A description of what is deleted with the machine. */
    final StringProperty consequences = new SimpleStringProperty("");
    /** Shown above the images, or instead of them. */
    final StringProperty heading = new SimpleStringProperty(Messages.get("deleting.surveying"));

    final ObjectProperty<List<Field>> boxes = new SimpleObjectProperty<>(List.of());
    final FormViewModel form;
    private final Map<Field, String> images = new LinkedHashMap<>();
    private final CheckedForm<DeleteMachine.Plan, Done> checked;

    DeleteForm(MachineViewModel machine, JobsViewModel jobs) {
        Domain domain = machine.domain();
        checked = new CheckedForm<>(
                jobs, machine.host(), () -> new DeleteMachine(machine.connection(), domain, ticked()));
        checked.checklist().show(List.of());
        storage.check(unused -> Inputs.require(
                images.keySet().stream().allMatch(box -> box.problem().isEmpty()), Text.of("blocks.check.changed")));
        form = new FormViewModel(
                        Messages.get("deleting.title", domain.name()),
                        Messages.get(
                                "deleting.intro", domain.name(), machine.host().name()),
                        Messages.get("resources.deleteButton"),
                        List.of(storage, checked.field()),
                        checked::submit)
                .destructive();
        describe(domain, new RemovalPlan(domain.persistent(), domain.managedSave(), 0, 0, Fate.ABSENT, Fate.ABSENT));
        Futures.whenDone(
                machine.host().preview(MachineQueries.removalPlan(domain), this::isOpen),
                Runnable::run,
                plan -> describe(domain, plan),
                failure -> {});
        Futures.whenDone(
                machine.host().preview(MachineQueries.ownedStorage(domain), this::isOpen),
                Runnable::run,
                this::list,
                failure -> {
                    if (isOpen()) {
                        heading.set(Messages.get(
                                "deleting.surveyFailed", Failures.of(failure).cause()));
                    }
                });
    }

    private boolean isOpen() {
        return !checked.checklist().isClosed();
    }

    private void describe(Domain domain, RemovalPlan plan) {
        String deleted = joined(
                ", ",
                plan.managedSave() ? Messages.get("deleting.managedSave") : "",
                plan.snapshots() > 0 ? Messages.get("deleting.snapshots", plan.snapshots()) : "",
                plan.checkpoints() > 0 ? Messages.get("deleting.checkpoints", plan.checkpoints()) : "",
                plan.variables() == Fate.DELETED ? Messages.get("deleting.nvram") : "",
                plan.tpm() == Fate.DELETED ? Messages.get("deleting.tpm") : "");
        String kept = joined(
                ", ",
                plan.variables() == Fate.KEPT ? Messages.get("deleting.nvram") : "",
                plan.tpm() == Fate.KEPT ? Messages.get("deleting.tpm") : "");
        consequences.set(joined(
                "\n",
                domain.state().isActive() ? Messages.get("deleting.running") : "",
                deleted.isEmpty() ? "" : Messages.get("deleting.alsoGone", deleted),
                kept.isEmpty() ? "" : Messages.get("deleting.kept", kept),
                plan.checkpoints() > 0 ? Messages.get("deleting.backupsKept") : ""));
    }

    private static String joined(String separator, String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
    }

    private void list(OwnedStorage found) {

        for (String image : found.images()) {
            String size = found.others()
                    .volume(image)
                    .map(volume -> Units.bytes((double) volume.size().allocation()))
                    .orElseGet(Units::noData);
            Field box = Inputs.flag("delete-" + images.size(), Messages.get("deleting.image", image, size), false)
                    .lock(found.lock(image).toString())
                    .check(on -> {
                        Text obstacle = on.isEmpty()
                                ? Text.NONE
                                : found.deleting(ticked()).obstacle(image);
                        Inputs.require(obstacle.isEmpty(), obstacle);
                    });
            box.value().subscribe((before, after) -> {
                // Each check box already shows why its image cannot be deleted.
                checked.checklist()
                        .show(found.deleting(ticked()).findings().stream()
                                .filter(finding -> finding.is(Verdict.WARNING))
                                .toList());
                form.edited().fire();
            });
            images.put(box, image);
        }
        heading.set(images.isEmpty() ? Messages.get("deleting.noStorage") : Messages.get("deleting.tick"));
        boxes.set(List.copyOf(images.keySet()));
    }

    private List<String> ticked() {
        return images.entrySet().stream()
                .filter(image -> image.getKey().isOn())
                .map(Map.Entry::getValue)
                .toList();
    }
}
