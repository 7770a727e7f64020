package org.virtloom.ui.creation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.api.Removal;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.creation.Belongings;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.common.FormViewModel;
import org.virtloom.ui.common.Problem;
import org.virtloom.ui.common.Units;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.resources.HostJob;
import org.virtloom.ui.resources.HostScope;
import org.virtloom.ui.resources.Inputs;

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

    DeleteForm(MachineViewModel machine, HostScope scope) {
        Domain domain = machine.domain();
        storage.check(unused -> Inputs.require(
                images.keySet().stream().allMatch(box -> box.problem().isEmpty()),
                Messages.get("blocks.check.changed")));
        form = new FormViewModel(
                        Messages.get("deleting.title", domain.name()),
                        Messages.get(
                                "deleting.intro", domain.name(), machine.host().name()),
                        Messages.get("resources.deleteButton"),
                        List.of(storage),
                        () -> {
                            List<String> chosen = ticked();
                            return scope.start(
                                    job(domain, chosen), driver -> new Removal(driver).delete(domain, chosen));
                        })
                .destructive();
        describe(domain, new Removal.Extras(0, 0, false, false));
        Futures.whenDone(
                scope.host().withDriver(driver -> new Removal(driver).extras(domain)),
                scope.ui(),
                extras -> describe(domain, extras),
                failure -> {});
        Futures.whenDone(
                scope.host().withDriver(driver -> new Removal(driver).belongings(domain)),
                scope.ui(),
                this::list,
                failure -> heading.set(Messages.get(
                        "deleting.surveyFailed", Problem.of(failure).cause())));
    }

    private void describe(Domain domain, Removal.Extras extras) {
        String parts = Stream.of(
                        domain.managedSave() ? Messages.get("deleting.managedSave") : "",
                        extras.snapshots() > 0 ? Messages.count("deleting.snapshots", extras.snapshots()) : "",
                        extras.checkpoints() > 0 ? Messages.count("deleting.checkpoints", extras.checkpoints()) : "",
                        extras.nvram() ? Messages.get("deleting.nvram") : "",
                        extras.tpm() ? Messages.get("deleting.tpm") : "")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        consequences.set(((domain.state().isActive() ? Messages.get("deleting.running") : "") + " "
                        + (parts.isEmpty() ? "" : Messages.get("deleting.alsoGone", parts)))
                .strip());
    }

    private void list(Belongings belongings) {
        for (String image : belongings.images()) {
            String size = belongings
                    .others()
                    .volume(image)
                    .map(volume -> Units.bytes((double) volume.size().allocation()))
                    .orElseGet(Units::noData);
            Field box = Inputs.flag("delete-" + images.size(), Messages.get("deleting.image", image, size), false)
                    .lock(belongings.lock(image))
                    .check(on -> {
                        String obstacle = on.isEmpty() ? "" : belongings.obstacle(image, ticked());
                        Inputs.require(obstacle.isEmpty(), obstacle);
                    });
            box.value().subscribe((before, after) -> form.edited().fire());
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

    private static HostJob job(Domain domain, List<String> images) {
        String uuid = domain.uuid().toString();
        HostJob job = new HostJob(
                        Messages.get("deleting.title", domain.name()),
                        images.isEmpty()
                                ? Messages.get("deleting.doneAlone")
                                : Messages.get("deleting.doneWith", Listing.of(images)),
                        List.of())
                .thenIf(domain.state().isActive(), "destroy", uuid)
                .thenIf(
                        domain.persistent(),
                        "undefine",
                        uuid,
                        "--managed-save",
                        "--snapshots-metadata",
                        "--checkpoints-metadata",
                        "--nvram");
        for (String image : images) {
            job = job.then("vol-delete", "--vol", image);
        }
        return job;
    }
}
