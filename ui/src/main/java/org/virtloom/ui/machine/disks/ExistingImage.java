package org.virtloom.ui.machine.disks;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.media.UnusableImageException;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.check.Finding;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.Disks;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.EditContext;

/** Reads what the image of a new disk holds, and asks where to put it when it has to be unpacked or converted. */
final class ExistingImage {
    /** Inspecting a file on the host reads its whole folder, so do not do it on every key press. */
    private static final Duration TYPING_PAUSE = Duration.ofMillis(300);

    private final EditContext context;
    private final JobsViewModel jobs;
    private final Map<String, Pool> pools = new HashMap<>();
    private final ObjectProperty<Optional<Medium>> toImport = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty remark = new SimpleStringProperty("");
    private final Field pool = new Field("import-pool", Messages.get("disks.pool"), Field.Kind.CHOICE, "")
            .required()
            .shownWhen(isImported());
    private final Field name = Inputs.text("import-name", Messages.get("media.disk.name"), "")
            .required()
            .shownWhen(isImported());
    private List<String> taken = List.of();
    private String obstacle = "";
    private int generation;

    ExistingImage(EditContext context, JobsViewModel jobs) {
        this.context = context;
        this.jobs = jobs;
        name.check(text -> Inputs.require(HostObject.nameObstacle(text).isEmpty(), HostObject.nameObstacle(text)))
                .check(text -> Inputs.require(!taken.contains(text), Text.of("resources.nameTaken", text)));
        pool.value().subscribe((before, after) -> proposeName());
    }

    List<Field> fields() {
        return List.of(pool, name);
    }

    ObservableValue<Boolean> isImported() {
        return toImport.map(Optional::isPresent);
    }

    /** What was found, for the field that names the image. */
    ObservableValue<String> remark() {
        return remark;
    }

    void offer(List<Pool> all) {
        List<Pool> suited = all.stream().filter(Pool::holdsFiles).toList();
        suited.forEach(each -> pools.put(each.name(), each));
        pool.offer(suited.stream().map(each -> Field.Choice.of(each.name())).toList());
        suited.stream()
                .map(Pool::name)
                .max(Comparator.comparing("default"::equals))
                .ifPresent(pool::rebase);
    }

    /** Reads an image, or forgets the last one if {@code image} is empty. {@code onFormat} gets the image's format. */
    void read(String image, Consumer<String> onFormat) {
        int asked = ++generation;
        obstacle = image.isEmpty() ? "" : Messages.get("media.disk.reading");
        toImport.set(Optional.empty());
        remark.set(obstacle);
        if (!image.isEmpty()) {
            jobs.scheduler().after(TYPING_PAUSE, jobs.ui(), () -> {
                if (asked == generation) {
                    Futures.whenDone(
                            context.machine().host().read(ChoiceQueries.medium(image)),
                            jobs.ui(),
                            medium -> settle(asked, () -> take(medium, onFormat)),
                            failure -> settle(asked, () -> fail(failure)));
                }
            });
        }
    }

    /** Throws while the image is being read, and when it is of no use. */
    void check() throws InputException {
        Inputs.require(obstacle.isEmpty(), Text.verbatim(obstacle));
    }

    Optional<Step.Import> step() {
        return toImport.get().map(medium -> new Step.Import(medium, pool.text(), name.text()));
    }

    /** The disk's source after the import. */
    Optional<Disks.Source> source() {
        return toImport.get()
                .flatMap(medium -> Optional.ofNullable(pools.get(pool.text())))
                .map(chosen -> chosen.sourceOf(name.text()));
    }

    private void settle(int asked, Runnable show) {
        if (asked == generation) {
            obstacle = "";
            show.run();
        }
    }

    private void take(Medium medium, Consumer<String> onFormat) {
        onFormat.accept(medium.importedFormat());
        if (medium.isUsableAsItIs()) {
            remark.set(
                    Text.sentences(medium.findings().stream().map(Finding::text).toList())
                            .toString());
            return;
        }
        toImport.set(Optional.of(medium));
        pools.values().stream()
                .filter(each -> each.path().equals(HostPaths.folder(medium.image())))
                .findFirst()
                .ifPresent(own -> pool.rebase(own.name()));
        proposeName();
        remark.set(
                medium.packing().isCompressed()
                        ? Messages.get("media.disk.unpacked")
                        : Messages.get(
                                "media.disk.converted",
                                ImageHeader.nameOf(medium.header().format())));
    }

    // An image that libvirt cannot read may still be one that QEMU can open.
    private void fail(Throwable failure) {
        boolean unusable = Futures.unwrap(failure) instanceof UnusableImageException;
        obstacle = unusable ? Failures.of(failure).cause().toString() : "";
        remark.set(unusable ? obstacle : Messages.get("media.disk.unread"));
    }

    private void proposeName() {
        toImport.get().filter(medium -> pool.isOn()).ifPresent(medium -> {
            String asked = pool.text();
            name.rebase(medium.importedName());
            context.load(ChoiceQueries.volumeNames(asked), names -> {
                if (asked.equals(pool.text()) && toImport.get().equals(Optional.of(medium))) {
                    taken = names;
                    name.rebase(new FreeNames(names).file(medium.importedName()));
                }
            });
        });
    }
}
