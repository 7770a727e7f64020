package org.virtloom.ui.machine.creation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.delete.Removal;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.creation.RemovalPlan.Fate;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.items.DeletionDoubts;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The form that deletes a machine, and the images that the user ticks. It opens before the host has been surveyed. */
final class DeleteForm {
    final Field storage = new Field("storage", "", Field.Kind.TEXT, "");
    /** What goes with the machine, in sentences. */
    final StringProperty consequences = new SimpleStringProperty("");
    /** Stands above the images, or in their place. */
    final StringProperty heading = new SimpleStringProperty(Messages.get("deleting.surveying"));

    final ObjectProperty<List<Field>> boxes = new SimpleObjectProperty<>(List.of());
    final FormViewModel form;
    private final Map<Field, String> images = new LinkedHashMap<>();
    private final DeletionDoubts doubts = new DeletionDoubts();
    private Optional<OwnedStorage> belongings = Optional.empty();

    DeleteForm(MachineViewModel machine, HostScope scope) {
        Domain domain = machine.domain();
        storage.check(unused -> Inputs.require(
                images.keySet().stream().allMatch(box -> box.problem().isEmpty()), Text.of("blocks.check.changed")));
        form = new FormViewModel(
                        Messages.get("deleting.title", domain.name()),
                        Messages.get(
                                "deleting.intro", domain.name(), machine.host().name()),
                        Messages.get("resources.deleteButton"),
                        List.of(storage, doubts.field()),
                        () -> delete(domain, scope))
                .destructive();
        describe(domain, new RemovalPlan(domain.persistent(), domain.managedSave(), 0, 0, Fate.ABSENT, Fate.ABSENT));
        Futures.whenDone(
                scope.host().withDriver(driver -> new Removal(driver).plan(domain)),
                scope.ui(),
                plan -> describe(domain, plan),
                failure -> {});
        Futures.whenDone(
                scope.host().withDriver(driver -> new Removal(driver).belongings(domain)),
                scope.ui(),
                this::list,
                failure -> heading.set(Messages.get(
                        "deleting.surveyFailed", Failures.of(failure).cause())));
    }

    // Planned once more, so that the job's virsh command is what is done, however long the form was open.
    private CompletableFuture<Done> delete(Domain domain, HostScope scope) {
        List<String> chosen = ticked();
        Set<Text> accepted = doubts.accepted();
        return scope.host()
                .withDriver(driver -> new Removal(driver).plan(domain))
                .whenCompleteAsync((plan, failure) -> {}, scope.ui())
                .thenCompose(plan -> doubts.watching(scope.start(
                        job(domain, plan, chosen),
                        driver -> new Removal(driver).delete(domain, plan, chosen, accepted))));
    }

    private void describe(Domain domain, RemovalPlan plan) {
        String deleted = joined(
                ", ",
                plan.managedSave() ? Messages.get("deleting.managedSave") : "",
                plan.snapshots() > 0 ? Messages.count("deleting.snapshots", plan.snapshots()) : "",
                plan.checkpoints() > 0 ? Messages.count("deleting.checkpoints", plan.checkpoints()) : "",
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
                kept.isEmpty() ? "" : Messages.get("deleting.kept", kept)));
    }

    private static String joined(String separator, String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
    }

    private void list(OwnedStorage found) {
        belongings = Optional.of(found);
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
                doubts.show(found.deleting(ticked()).doubts());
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

    private HostJob job(Domain domain, RemovalPlan plan, List<String> chosen) {
        return new HostJob(
                Messages.get("deleting.title", domain.name()),
                chosen.isEmpty()
                        ? Messages.get("deleting.doneAlone")
                        : Messages.get("deleting.doneWith", Listing.of(chosen)),
                Stream.concat(
                                plan.commands(domain).stream(),
                                belongings.stream()
                                        .flatMap(found -> chosen.stream().map(found::deleteCommand)))
                        .toList());
    }
}
