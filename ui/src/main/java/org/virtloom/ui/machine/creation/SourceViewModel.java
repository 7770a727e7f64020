package org.virtloom.ui.machine.creation;

import org.virtloom.connection.media.LocalMedia;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.InstallMethod;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.media.ImageFinder;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;

/** The wizard's first page: the host, what the machine is made from, and its system. */
final class SourceViewModel {
    private static final String HERE = "here";
    private static final String THERE = "there";
    /** Looking at a host's file reads its whole folder, which must not happen for each key. */
    private static final Duration TYPING_PAUSE = Duration.ofMillis(300);

    /** What the named file turned out to be. */
    private record Inspection(Optional<Medium> medium, String xml, String problem) {}

    final Field method = Inputs.choice(
            "method",
            Messages.get("creation.from"),
            List.of(InstallMethod.values()),
            way -> way.words().toString());
    final Field os = new Field(
                    "os",
                    Messages.get("creation.os"),
                    Field.Kind.CHOICE,
                    OsProfile.builtIn().get(0).id())
            .shownWhen(method.isAnyOf("ISO", "IMPORT", "CLOUD", "NETWORK"));
    final StringProperty search = new SimpleStringProperty("");
    final FieldGroup page;
    private final Field place = new Field("place", Messages.get("creation.place"), Field.Kind.CHOICE, HERE)
            .shownWhen(method.isAnyOf("ISO", "IMPORT", "CLOUD"))
            .offer(List.of(
                    new Field.Choice(HERE, Messages.get("creation.here")),
                    new Field.Choice(THERE, Messages.get("creation.there"))));
    private final Field file = new Field("file", Messages.get("creation.file"), Field.Kind.SUGGESTION, "").required();
    private final Field image = Inputs.text("image", Messages.get("creation.image"), "")
            .hint(Messages.get("creation.imageHint"))
            .required();
    private final StringProperty remark = new SimpleStringProperty("");
    private final StringProperty detected = new SimpleStringProperty("");
    private final TargetHost target;
    private OsCatalog catalog = OsCatalog.builtIn();
    private List<Path> nearby = List.of();
    private Optional<Inspection> found = Optional.empty();
    private int generation;

    SourceViewModel(TargetHost target, VolumePicker picker) {
        this.target = target;
        ObservableValue<Boolean> onHost = Bindings.createBooleanBinding(
                () -> place.shown().getValue() && place.text().equals(THERE), place.value(), place.shown());
        file.shownWhen(Bindings.createBooleanBinding(
                        () -> !onHost.getValue() && !is(InstallMethod.NETWORK), onHost, method.value()))
                .noting(remark)
                .check(text -> checkInspection())
                .helpedBy(Command.always(
                        "browse-files",
                        Messages.get("storage.browse"),
                        () -> target.scope()
                                .prompts()
                                .chooseFile(
                                        method().words().toString(),
                                        path -> file.value().set(path.toString()))));
        image.shownWhen(onHost)
                .noting(remark)
                .check(text -> checkInspection())
                .helpedBy(Command.always(
                        "browse-volumes",
                        Messages.get("storage.browse"),
                        () -> picker.pick(
                                target.host(),
                                is(InstallMethod.ISO) ? ".iso" : "",
                                picked -> image.value().set(picked.name()))));
        method.check(text -> Inputs.require(
                is(InstallMethod.XML)
                        || target.offer().isEmpty()
                        || target.platform().isPresent(),
                Text.of("creation.noPlatform")));
        page = new FieldGroup(target.field, method, place, file, image, os.noting(detected));
        target.changed.listen(page.edited::fire);
        Stream.of(target.field, method, place, file, image)
                .forEach(field -> field.value().subscribe((before, after) -> inspect()));
        method.value().subscribe((before, after) -> suggestFiles());
        search.subscribe(text -> offerSystems());
        Environment here = target.host().environment();
        inBackground(() -> OsCatalog.load(here), loaded -> {
            catalog = loaded;
            offerSystems();
            detect();
        });
        inBackground(() -> ImageFinder.below(here.home()), paths -> {
            nearby = paths;
            suggestFiles();
        });
    }

    InstallMethod method() {
        return InstallMethod.valueOf(method.text());
    }

    boolean is(InstallMethod wanted) {
        return method() == wanted;
    }

    OsProfile system() {
        return catalog.byId(os.text()).orElseThrow();
    }

    Optional<Medium> medium() {
        return found.flatMap(Inspection::medium);
    }

    /** The document of an XML file; empty for the other methods. */
    String xml() {
        return found.map(Inspection::xml).orElse("");
    }

    Command next() {
        return new Command(
                "to-settings",
                Messages.get("common.next"),
                page.edited
                        .changes()
                        .map(unused -> Stream.of(
                                        target.obstacle(),
                                        page.obstacle(),
                                        found.isEmpty() && !is(InstallMethod.NETWORK)
                                                ? Messages.get("creation.reading")
                                                : "")
                                .filter(text -> !text.isEmpty())
                                .findFirst()
                                .orElse("")),
                () -> {});
    }

    private void checkInspection() throws InputException {
        String problem = found.map(Inspection::problem).orElse("");
        Inputs.require(problem.isEmpty(), Text.verbatim(problem));
        // A drive of the host has no header that we could read.
        Inputs.require(
                !is(InstallMethod.ISO)
                        || medium().filter(medium ->
                                        !medium.header().driverFormat().equals("raw"))
                                .isEmpty(),
                Text.of("creation.notADisc"));
        Inputs.require(
                !is(InstallMethod.CLOUD)
                        || medium().filter(medium -> medium.local().isEmpty()
                                        && !medium.image().startsWith("/"))
                                .isEmpty(),
                Text.of("creation.baseNeedsPath"));
    }

    private void inspect() {
        int asked = ++generation;
        found = Optional.empty();
        // Not by what is shown, which may not have followed the change yet.
        boolean onHost = place.text().equals(THERE) && !is(InstallMethod.XML);
        String named =
                is(InstallMethod.NETWORK) ? "" : (onHost ? image : file).text().strip();
        remark.set(named.isEmpty() ? "" : Messages.get("creation.reading"));
        detect();
        page.edited.fire();
        Consumer<Inspection> settle = finding -> {
            if (asked == generation) {
                found = Optional.of(finding);
                remark.set(finding.medium().map(this::describe).orElse(""));
                detect();
                page.edited.fire();
            }
        };
        if (!named.isEmpty()) {
            target.jobs.scheduler().after(TYPING_PAUSE, target.jobs.ui(), () -> {
                if (asked == generation) {
                    Futures.whenDone(
                            onHost ? readThere(named) : readHere(named),
                            target.jobs.ui(),
                            settle,
                            failure -> settle.accept(new Inspection(
                                    Optional.empty(),
                                    "",
                                    Failures.of(failure).cause().toString())));
                }
            });
        }
    }

    private CompletableFuture<Inspection> readThere(String named) {
        return target.host()
                .read(ChoiceQueries.medium(named))
                .thenApply(medium -> new Inspection(Optional.of(medium), "", ""));
    }

    private CompletableFuture<Inspection> readHere(String named) {
        boolean isXml = is(InstallMethod.XML);
        Path home = target.host().environment().home();
        return CompletableFuture.supplyAsync(() -> {
            try {
                Path path = named.startsWith("~/")
                        ? home.resolve(named.substring(2))
                        : Path.of(named).toAbsolutePath();
                if (!isXml) {
                    return new Inspection(Optional.of(LocalMedia.image(path)), "", "");
                }
                XmlElement domain = XmlParser.parse(UserFiles.read(path, 4));
                Inputs.require(domain.name().equals("domain"), Text.of("resources.wrongRoot", "domain"));
                return new Inspection(Optional.empty(), domain.toXml(), "");
            } catch (InputException | InvalidPathException e) {
                return new Inspection(Optional.empty(), "", String.valueOf(e.getMessage()));
            }
        });
    }

    private String describe(Medium medium) {
        ImageHeader header = medium.header();
        String facts = Stream.of(
                        header.isDisc() ? Messages.get("creation.disc") : header.format(),
                        header.capacity() == 0 ? "" : Units.bytes((double) header.capacity()),
                        header.label())
                .filter(fact -> !fact.isEmpty())
                .collect(Collectors.joining(" · "));
        return is(InstallMethod.ISO) && !header.isDisc() && header.capacity() > 0
                ? Messages.get("creation.maybeNoDisc", facts)
                : facts;
    }

    private void detect() {
        Optional<OsProfile> system =
                medium().flatMap(medium -> catalog.detect(medium.header().label(), medium.fileName()));
        os.rebase(system.orElse(catalog.profiles().get(0)).id());
        offerSystems();
        detected.set(system.map(profile -> Messages.get("creation.detected", profile.name()))
                .orElse(medium().isPresent() ? Messages.get("creation.notDetected") : ""));
    }

    // The chosen one stays in the list, so that what will be used is always in sight.
    private void offerSystems() {
        List<OsProfile> matching = catalog.search(search.get());
        os.offer(Stream.concat(matching.stream(), Stream.of(system()))
                .distinct()
                .map(profile -> new Field.Choice(profile.id(), profile.name()))
                .toList());
    }

    private void suggestFiles() {
        Path home = target.host().environment().home();
        file.offer(nearby.stream()
                .filter(path -> !is(InstallMethod.XML)
                        && is(InstallMethod.ISO) == path.toString().matches("(?i).*\\.iso"))
                .map(path ->
                        new Field.Choice(path.toString(), home.relativize(path).toString()))
                .toList());
    }

    private <T> void inBackground(Supplier<T> work, Consumer<T> then) {
        Futures.whenDone(
                CompletableFuture.supplyAsync(work),
                target.jobs.ui(),
                then,
                failure -> detected.set(Failures.of(failure).cause().toString()));
    }
}
