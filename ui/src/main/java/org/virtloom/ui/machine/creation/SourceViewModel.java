package org.virtloom.ui.machine.creation;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.web.PartialFile;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.creation.Proposal;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.os.Download;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.WebAddress;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The wizard's first page: the host, what the machine is made from, and its system. */
final class SourceViewModel {
    final ObjectProperty<SourceKind> kind = new SimpleObjectProperty<>(SourceKind.ISO);
    final ObjectProperty<List<SourceKind>> kinds =
            new SimpleObjectProperty<>(SourceKind.of(Optional.of(GuestKind.FULL_MACHINE)));
    final TargetHost target;
    final ImageChoice image;
    final DownloadChoice download;
    final SystemChoice system;
    final FieldGroup page;

    private final Field tree = Inputs.text("tree", Messages.get("creation.tree"), "")
            .hint(Messages.get("creation.treeHint"))
            .required()
            .check(WebAddress::parse);
    private final Field arguments = Inputs.text("arguments", Messages.get("creation.arguments"), "")
            .hint(Messages.get("creation.argumentsHint"));
    private final Field folder = Inputs.text("root-folder", Messages.get("creation.rootFolder"), "")
            .hint(Messages.get("creation.rootFolderHint"))
            .check(text -> {
                if (!text.isBlank()) {
                    HostPaths.requireAbsolute(text.strip());
                }
            });
    private final Field program = Inputs.text("program", Messages.get("creation.program"), "")
            .required()
            .check(HostPaths::parse);
    private Optional<Installable> seen = Optional.empty();
    private boolean cardIsOpen;

    SourceViewModel(TargetHost target, VolumePicker picker) {
        this.target = target;
        system = new SystemChoice(target.host().environment(), target.jobs.ui());
        image = new ImageChoice(target, kind, picker);
        download = new DownloadChoice(target, system, isAnyOf(SourceKind.DOWNLOAD));
        Stream.of(tree, arguments).forEach(field -> field.shownWhen(isAnyOf(SourceKind.TREE)));
        Stream.of(folder, program).forEach(field -> field.shownWhen(isAnyOf(SourceKind.CONTAINER)));
        Inputs.derive(program, folder, root -> root.isBlank() ? "/bin/sh" : "/sbin/init");
        system.field.shownWhen(Bindings.createBooleanBinding(
                () -> is(SourceKind.DOWNLOAD) ? download.isAddress() : !is(SourceKind.XML) && !is(SourceKind.CONTAINER),
                kind,
                download.search));
        page = new FieldGroup(
                image.found,
                image.place,
                image.file,
                image.image,
                image.copy,
                download.list,
                download.kind,
                download.checksum,
                tree,
                arguments,
                folder,
                program,
                system.field);
        target.changed.listen(this::offerKinds);
        image.changed.listen(this::followContent);
        Stream.of(download.changed, system.loaded).forEach(signal -> signal.listen(this::detect));
        tree.value().subscribe((before, after) -> detect());
        kind.subscribe((before, after) -> detect());
    }

    /** For a file that was dropped or named on the command line, whose content decides the card. */
    void open(Path file) {
        if (!kind.get().takesFile()) {
            kind.set(SourceKind.ISO);
        }
        cardIsOpen = true;
        image.choose(file);
    }

    boolean is(SourceKind wanted) {
        return kind.get() == wanted;
    }

    OsProfile system() {
        return system.field.shown().getValue()
                ? system.chosen()
                : detected().orElse(system.catalog().profiles().get(0));
    }

    /** Empty while the page is incomplete, and for an XML file. */
    Optional<Origin> origin() {
        Optional<Origin.Image> present = image.medium().map(Origin.Present::new);
        return switch (kind.get()) {
            case ISO -> present.map(Origin.Disc::new);
            case IMPORT -> appliance().<Origin>map(Origin.Imported::new).or(() -> present.map(Origin.Disk::new));
            case CLOUD -> present.map(Origin.Cloud::new);
            case DOWNLOAD -> download.chosen().map(this::originOf);
            case TREE -> treeOrigin();
            case NETWORK, NONE -> Optional.of(new Origin.Empty(is(SourceKind.NETWORK)));
            case CONTAINER ->
                Optional.of(new Origin.Container(
                        folder.text().strip(), program.text().strip()));
            case XML -> Optional.empty();
        };
    }

    /** The document of an XML file; empty for the other sources. */
    String xml() {
        return image.content()
                .filter(content -> is(SourceKind.XML))
                .map(content -> content instanceof Installable.Definition definition ? definition.xml() : "")
                .orElse("");
    }

    Origin.OnTheWeb onTheWeb(Download wanted) {
        return new Origin.OnTheWeb(wanted, PartialFile.exists(target.host().environment(), wanted.volumeName()));
    }

    Command next() {
        return new Command(
                "to-settings",
                Messages.get("common.next"),
                page.edited.changes().map(unused -> obstacle()),
                () -> {});
    }

    String obstacle() {
        return Stream.of(
                        target.obstacle(),
                        page.obstacle(),
                        kind.get().takesFile() && image.content().isEmpty() ? Messages.get("creation.reading") : "")
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    private Origin originOf(Download chosen) {
        return switch (chosen.kind()) {
            case DISC -> new Origin.Disc(onTheWeb(chosen));
            case CLOUD_IMAGE -> new Origin.Cloud(onTheWeb(chosen));
            case DISK -> new Origin.Disk(onTheWeb(chosen));
        };
    }

    private Optional<Origin> treeOrigin() {
        try {
            return Optional.of(new Origin.Tree(
                    WebAddress.parse(tree.text()), arguments.text().strip()));
        } catch (InputException incomplete) {
            return Optional.empty();
        }
    }

    private Optional<Appliance> appliance() {
        return image.content().filter(Appliance.class::isInstance).map(Appliance.class::cast);
    }

    private ObservableValue<Boolean> isAnyOf(SourceKind... wanted) {
        return kind.map(List.of(wanted)::contains);
    }

    private void offerKinds() {
        target.offer()
                .ifPresent(offer -> kinds.set(SourceKind.of(offer.platform().map(GuestPlatform::kind))));
        if (!kinds.get().contains(kind.get())) {
            kind.set(kinds.get().get(0));
        }
        page.edited.fire();
    }

    // If the user picks an appliance under "Installation disc", switch to importing it instead of showing an error.
    private void followContent() {
        if (!image.content().equals(seen)) {
            seen = image.content();
            seen.filter(content ->
                            kind.get().takesFile() && (cardIsOpen || !kind.get().suits(content)))
                    .map(SourceKind::of)
                    .filter(kinds.get()::contains)
                    .ifPresent(kind::set);
            cardIsOpen &= seen.isEmpty();
            detect();
        }
        page.edited.fire();
    }

    private void detect() {
        system.propose(
                detected(),
                kind.get().takesFile()
                        ? image.content().isPresent()
                        : is(SourceKind.DOWNLOAD) && download.chosen().isPresent());
        page.edited.fire();
    }

    private Optional<OsProfile> detected() {
        OsCatalog catalog = system.catalog();
        if (is(SourceKind.DOWNLOAD)) {
            return download.chosen()
                    .flatMap(chosen -> catalog.byId(chosen.system()).or(() -> catalog.detect("", chosen.fileName())));
        }
        if (is(SourceKind.TREE)) {
            return catalog.detect("", tree.text());
        }
        return image.content()
                .filter(content -> kind.get().takesFile())
                .flatMap(content -> Proposal.systemOf(content, catalog));
    }
}
