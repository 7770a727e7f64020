package org.virtloom.ui.machine.creation;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Placement;
import org.virtloom.model.media.ImageFinder;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.os.Download;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;

/** The file that a machine is made from, on this computer or on the host, and its detected type. */
final class ImageChoice {
    private static final String HERE = "here";
    private static final String THERE = "there";
    /** Inspecting a file on the host reads its whole folder, so do not do it on every key press. */
    private static final Duration TYPING_PAUSE = Duration.ofMillis(300);

    private record Inspection(Optional<Installable> content, Optional<Placement> placement, String problem) {}

    final Signal changed = new Signal();
    final Field place = new Field("place", Messages.get("creation.place"), Field.Kind.CHOICE, HERE)
            .offer(List.of(
                    new Field.Choice(HERE, Messages.get("creation.here")),
                    new Field.Choice(THERE, Messages.get("creation.there"))));
    final Field file = Inputs.text("file", Messages.get("creation.file"), "")
            .hint(Messages.get("creation.fileHint"))
            .required();
    final Field image = Inputs.text("image", Messages.get("creation.image"), "")
            .hint(Messages.get("creation.imageHint"))
            .required();
    /** The images that were found here and on the host. Choosing one fills in the fields above. */
    final Field found = new Field("found", Messages.get("creation.found"), Field.Kind.CHOICE, "");

    final Field copy = Inputs.flag("copy", Messages.get("creation.copy"), false);

    private final TargetHost target;
    private final ObservableValue<SourceKind> kind;
    private final StringProperty remark = new SimpleStringProperty("");
    private List<Path> nearby = List.of();
    private Optional<Inspection> inspection = Optional.empty();
    private int generation;

    ImageChoice(TargetHost target, ObservableValue<SourceKind> kind, VolumePicker picker) {
        this.target = target;
        this.kind = kind;
        place.shownWhen(kind.map(source -> source.takesFile() && source != SourceKind.XML));
        file.shownWhen(when(() -> kind.getValue().takesFile() && !isOnHost()))
                .noting(remark)
                .check(text -> checkInspection())
                .helpedBy(Command.always(
                        "browse-files",
                        Messages.get("storage.browse"),
                        () -> target.scope()
                                .prompts()
                                .chooseFile(Messages.of("creation.method", kind.getValue()), this::choose)));
        image.shownWhen(when(() -> kind.getValue().takesFile() && isOnHost()))
                .noting(remark)
                .check(text -> checkInspection())
                .helpedBy(Command.always(
                        "browse-volumes",
                        Messages.get("storage.browse"),
                        () -> picker.pick(
                                target.host(),
                                kind.getValue() == SourceKind.ISO ? ".iso" : "",
                                picked -> image.value().set(picked.name()))));
        found.shownWhen(when(() -> !found.choices().isEmpty()));
        copy.shownWhen(when(() -> kind.getValue() != SourceKind.CLOUD
                && kind.getValue().takesFile()
                && isPlaced(Placement.Kind.IN_PLACE)));
        found.value().subscribe((before, chosen) -> takeFound(chosen));
        copy.value().subscribe((before, after) -> describe());
        Stream.of(target.field, place, file, image)
                .forEach(field -> field.value().subscribe((before, after) -> inspect()));
        kind.subscribe((before, after) -> {
            suggest();
            if ((before == SourceKind.XML || after == SourceKind.XML)
                    && place.text().equals(THERE)) {
                inspect();
            }
            describe();
        });
        target.changed.listen(this::suggest);
        Path home = target.host().environment().home();
        Futures.whenDone(
                CompletableFuture.supplyAsync(() -> ImageFinder.below(home)),
                target.jobs.ui(),
                paths -> {
                    nearby = paths;
                    suggest();
                },
                failure -> {});
    }

    void choose(Path path) {
        place.value().set(HERE);
        file.value().set(path.toString());
    }

    List<Path> nearby() {
        return nearby;
    }

    /** As the file was read; empty while it is being read, and when it cannot be used. */
    Optional<Installable> content() {
        return inspection.flatMap(Inspection::content);
    }

    /** The medium that the machine will get. It uses a file or copy that is already on the host, if possible. */
    Optional<Medium> medium() {
        Optional<Placement> placement =
                inspection.flatMap(Inspection::placement).filter(known -> !isCopiedAnyway());
        return placement
                .map(Placement::medium)
                .or(() -> content().filter(Medium.class::isInstance).map(Medium.class::cast));
    }

    // A file in the user's own folder may be deleted later, which would break every overlay on it.
    private boolean isCopiedAnyway() {
        return kind.getValue() == SourceKind.CLOUD
                || (copy.isOn() && isPlaced(Placement.Kind.IN_PLACE))
                || (kind.getValue() != SourceKind.ISO && isPlaced(Placement.Kind.IN_POOL));
    }

    private boolean isPlaced(Placement.Kind wanted) {
        return inspection
                .flatMap(Inspection::placement)
                .filter(placement -> placement.kind() == wanted)
                .isPresent();
    }

    private boolean isOnHost() {
        return place.text().equals(THERE) && kind.getValue() != SourceKind.XML;
    }

    private ObservableValue<Boolean> when(BooleanSupplier condition) {
        return changed.changes().map(unused -> condition.getAsBoolean());
    }

    private void checkInspection() throws InputException {
        String problem = inspection.map(Inspection::problem).orElse("");
        Inputs.require(problem.isEmpty(), Text.verbatim(problem));
        Inputs.require(
                content().filter(content -> !kind.getValue().suits(content)).isEmpty(),
                Text.of(
                        "creation.otherCard",
                        content()
                                .map(content -> Messages.of("creation.method", SourceKind.of(content)))
                                .orElse("")));
        Inputs.require(
                kind.getValue() != SourceKind.CLOUD
                        || medium().filter(medium -> medium.local().isEmpty()
                                        && !medium.image().startsWith("/"))
                                .isEmpty(),
                Text.of("creation.baseNeedsPath"));
    }

    private void inspect() {
        int asked = ++generation;
        inspection = Optional.empty();
        String named = (isOnHost() ? image : file).text().strip();
        if (!found.text().equals((isOnHost() ? THERE : HERE) + ":" + named)) {
            found.value().set("");
        }
        describe();
        Consumer<Inspection> settle = result -> {
            if (asked == generation) {
                inspection = Optional.of(result);
                describe();
            }
        };
        if (!named.isEmpty()) {
            target.jobs.scheduler().after(TYPING_PAUSE, target.jobs.ui(), () -> {
                if (asked == generation) {
                    Futures.whenDone(
                            isOnHost() ? readThere(named) : readHere(named),
                            target.jobs.ui(),
                            settle,
                            failure -> settle.accept(new Inspection(
                                    Optional.empty(),
                                    Optional.empty(),
                                    Failures.of(failure).cause().toString())));
                }
            });
        }
    }

    private CompletableFuture<Inspection> readThere(String named) {
        return target.host()
                .read(ChoiceQueries.medium(named))
                .thenApply(medium -> new Inspection(Optional.of(medium), Optional.empty(), ""));
    }

    private CompletableFuture<Inspection> readHere(String named) {
        HostViewModel host = target.host();
        Path home = host.environment().home();
        return CompletableFuture.supplyAsync(() -> {
                    try {
                        return LocalMedia.read(
                                named.startsWith("~/")
                                        ? home.resolve(named.substring(2))
                                        : Path.of(named).toAbsolutePath().normalize());
                    } catch (InputException e) {
                        throw new ExplainedException(e.text(), "");
                    } catch (InvalidPathException e) {
                        throw new ExplainedException(Text.verbatim(String.valueOf(e.getMessage())), "");
                    }
                })
                .thenComposeAsync(
                        content -> content instanceof Medium medium
                                ? host.read(ChoiceQueries.placement(
                                                medium, host.connection().endpoint()))
                                        .thenApply(placement ->
                                                new Inspection(Optional.of(content), Optional.of(placement), ""))
                                : CompletableFuture.completedFuture(
                                        new Inspection(Optional.of(content), Optional.empty(), "")),
                        target.jobs.ui());
    }

    private void describe() {
        String pending =
                inspection.isEmpty() && !(isOnHost() ? image : file).text().isBlank()
                        ? Messages.get("creation.reading")
                        : "";
        remark.set(content()
                .map(content -> content instanceof Medium medium
                        ? describe(medium)
                        : content instanceof Appliance appliance
                                ? Messages.get("creation.appliance", appliance.name())
                                : "")
                .orElse(pending));
        changed.fire();
    }

    private String describe(Medium medium) {
        ImageHeader header = medium.header();
        String facts = Stream.of(
                        header.isDisc()
                                ? Messages.get("creation.disc")
                                : ImageHeader.nameOf(header.format()).toString(),
                        header.capacity() == 0 ? "" : Units.bytes((double) header.capacity()),
                        header.label())
                .filter(fact -> !fact.isEmpty())
                .collect(Collectors.joining(" · "));
        boolean doubtful = kind.getValue() == SourceKind.ISO && !header.isDisc() && header.capacity() > 0;
        return Stream.of(doubtful ? Messages.get("creation.maybeNoDisc", facts) : facts, fate(medium))
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private String fate(Medium medium) {
        if (!medium.isUsableAsItIs()) {
            return Messages.get("creation.converted");
        }
        return inspection
                .flatMap(Inspection::placement)
                .map(placement -> {
                    if (placement.kind() == Placement.Kind.IN_PLACE
                            && !isCopiedAnyway()
                            && kind.getValue() == SourceKind.IMPORT) {
                        return Messages.get("creation.writesInPlace");
                    }
                    return Messages.of(
                            "creation.placement",
                            isCopiedAnyway() ? Placement.Kind.ELSEWHERE : placement.kind(),
                            placement.medium().image());
                })
                .orElse("");
    }

    private void suggest() {
        Path home = target.host().environment().home();
        boolean discs = kind.getValue() == SourceKind.ISO;
        Stream<Field.Choice> here = nearby.stream()
                .filter(path -> discs == (Download.kindOf(path.toString()) == Download.Kind.DISC))
                .map(path -> new Field.Choice(
                        HERE + ":" + path,
                        path.getFileName() + "\t"
                                + Path.of("~").resolve(home.relativize(path)).getParent()));
        Stream<Field.Choice> there = target.discs().stream()
                .filter(path -> discs)
                .map(path -> new Field.Choice(
                        THERE + ":" + path, HostPaths.fileName(path) + "\t" + Messages.get("creation.there")));
        found.choices()
                .setAll(
                        kind.getValue().takesFile() && kind.getValue() != SourceKind.XML
                                ? Stream.concat(here, there).toList()
                                : List.of());
        changed.fire();
    }

    private void takeFound(String chosen) {
        if (!chosen.isEmpty()) {
            String[] parts = chosen.split(":", 2);
            place.value().set(parts[0]);
            (parts[0].equals(THERE) ? image : file).value().set(parts[1]);
            found.value().set(chosen);
        }
    }
}
