package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.DeletionDoubts;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** Deletes the images that a job left unused: only those that the user ticks, and only if nothing refers to them. */
final class LeftoversForm {
    private LeftoversForm() {}

    static void open(BlockJobsViewModel.Context context, List<Disks.Image> leftovers, Runnable whenAllGone) {
        List<String> images = leftovers.stream().map(Disks.Image::source).toList();
        ObjectProperty<Optional<StorageMap>> storage = new SimpleObjectProperty<>(Optional.empty());
        List<Field> boxes = IntStream.range(0, images.size())
                .mapToObj(index -> new Field("delete-" + index, images.get(index), Field.Kind.FLAG, ""))
                .toList();
        Supplier<List<String>> ticked =
                () -> boxes.stream().filter(Field::isOn).map(Field::label).toList();
        for (Field box : boxes) {
            box.check(value -> {
                if (ticked.get().isEmpty()) {
                    throw new InputException(Text.of("blocks.delete.tick"));
                }
                Text obstacle = storage.get()
                        .filter(seen -> box.isOn())
                        .map(seen -> new Deletability(seen, ticked.get()).obstacle(box.label()))
                        .orElse(Text.NONE);
                if (!obstacle.isEmpty()) {
                    throw new InputException(obstacle);
                }
            });
        }
        DeletionDoubts doubts = new DeletionDoubts();
        Runnable showDoubts =
                () -> storage.get().ifPresent(seen -> doubts.show(new Deletability(seen, ticked.get()).doubts()));
        boxes.forEach(box -> box.value().subscribe((before, after) -> showDoubts.run()));
        storage.subscribe((before, after) -> showDoubts.run());
        FormViewModel form = new FormViewModel(
                Messages.count("blocks.delete.title", images.size()),
                Messages.get("blocks.delete.intro", context.machine().host().name()),
                Messages.get("blocks.delete.button"),
                Stream.concat(boxes.stream(), Stream.of(doubts.field())).toList(),
                () -> {
                    List<String> chosen = ticked.get();
                    return doubts.watching(delete(context, chosen, doubts.accepted()))
                            .thenRun(chosen.equals(images) ? whenAllGone : () -> {});
                });
        // This only lets the form object early. The deletion looks again, and reports any failure.
        Futures.whenDone(
                context.machine().host().withDriver(driver -> new ImageSurvey(driver).wholeHost(Set.copyOf(images))),
                context.jobs().ui(),
                seen -> {
                    storage.set(Optional.of(seen));
                    form.edited().fire();
                },
                failure -> {});
        context.prompts().fill(form.destructive());
    }

    private static CompletableFuture<Done> delete(
            BlockJobsViewModel.Context context, List<String> images, Set<Text> acceptedDoubts) {
        return context.jobs()
                .start(
                        context.machine(),
                        Messages.count("blocks.delete.title", images.size()),
                        done -> Messages.get("blocks.delete.done", Listing.of(images)),
                        uri -> images.stream()
                                .map(image -> VirshCommand.onHost(uri, List.of("vol-delete", "--vol", image)))
                                .collect(Collectors.joining("\n")),
                        driver -> new ImageSurvey(driver).delete(images, acceptedDoubts));
    }
}
