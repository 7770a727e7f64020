package org.virtloom.ui.machine.creation;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.os.Download;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The disc with drivers that a Windows machine gets beside its installer. */
final class DriverChoice {
    private static final String NONE = "none";
    private static final String DOWNLOAD = "download";
    private static final String HERE = "here:";
    private static final String THERE = "there:";

    final Field field = new Field("drivers", Messages.get("creation.drivers"), Field.Kind.CHOICE, NONE);
    final Field virtio = Inputs.flag("virtio", Messages.get("creation.virtio"), false);

    private final SourceViewModel source;
    private final List<Path> browsed = new ArrayList<>();

    DriverChoice(SourceViewModel source, ObservableValue<Boolean> shown) {
        this.source = source;
        field.shownWhen(shown)
                .helpedBy(Command.always(
                        "browse-drivers",
                        Messages.get("storage.browse"),
                        () -> source.target.scope().prompts().chooseFile(field.label(), path -> {
                            browsed.add(path);
                            offer();
                            field.value().set(HERE + path);
                        })));
        virtio.shownWhen(Bindings.createBooleanBinding(
                () -> shown.getValue() && !field.text().equals(NONE), shown, field.value()));
    }

    /** Propose a disc that is already available, but never a download. */
    void offer() {
        Path installed = source.target.host().environment().systemRoot().resolve("usr/share/virtio-win/virtio-win.iso");
        Stream<Field.Choice> there = source.target.discs().stream()
                .filter(path -> isDriverDisc(HostPaths.fileName(path)))
                .map(path -> new Field.Choice(
                        THERE + path, Messages.get("creation.driversThere", HostPaths.fileName(path))));
        Stream<Field.Choice> here = Stream.of(
                        source.image.nearby().stream().filter(path -> isDriverDisc(String.valueOf(path.getFileName()))),
                        Stream.of(installed).filter(Files::exists),
                        browsed.stream())
                .flatMap(Function.identity())
                .distinct()
                .map(path -> new Field.Choice(HERE + path, String.valueOf(path.getFileName())));
        List<Field.Choice> choices = Stream.of(
                        there,
                        here,
                        Stream.of(
                                new Field.Choice(NONE, Messages.get("creation.none")),
                                new Field.Choice(
                                        DOWNLOAD,
                                        Messages.get(
                                                "creation.driversDownload",
                                                Download.windowsDrivers().url().host()))))
                .flatMap(Function.identity())
                .toList();
        FieldGroup.propose(field, choices.get(0).value(), choices);
    }

    /** Inspects the chosen disc. The future may complete on any thread. */
    CompletableFuture<Optional<MachineRequest.Drivers>> read() {
        if (!field.shown().getValue() || field.text().equals(NONE)) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        boolean withVirtio = virtio.isOn();
        return image().thenApply(disc -> Optional.of(new MachineRequest.Drivers(disc, withVirtio)));
    }

    private CompletableFuture<Origin.Image> image() {
        HostViewModel host = source.target.host();
        String chosen = field.text();
        if (chosen.equals(DOWNLOAD)) {
            return CompletableFuture.completedFuture(source.onTheWeb(Download.windowsDrivers()));
        }
        if (chosen.startsWith(THERE)) {
            return host.read(ChoiceQueries.medium(chosen.substring(THERE.length())))
                    .thenApply(Origin.Present::new);
        }
        return CompletableFuture.supplyAsync(() -> disc(Path.of(chosen.substring(HERE.length()))))
                .thenComposeAsync(
                        medium -> host.read(ChoiceQueries.placement(
                                medium, host.connection().endpoint())),
                        source.target.jobs.ui())
                .thenApply(placement -> new Origin.Present(placement.medium()));
    }

    private static Medium disc(Path file) {
        try {
            if (LocalMedia.read(file) instanceof Medium medium
                    && medium.header().isDisc()) {
                return medium;
            }
            throw new ExplainedException(Text.of("creation.driversNoDisc", file), "");
        } catch (InputException e) {
            throw new ExplainedException(e.text(), "");
        }
    }

    private static boolean isDriverDisc(String name) {
        return name.matches("(?i)virtio-win.*\\.iso");
    }
}
