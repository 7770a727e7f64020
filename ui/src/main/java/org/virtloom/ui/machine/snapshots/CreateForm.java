package org.virtloom.ui.machine.snapshots;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.snapshot.TakeSnapshot;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotDisk;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.snapshot.SnapshotText;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that takes a snapshot. */
final class CreateForm {
    private record DiskFields(Field included, Field overlay) {}

    private final SnapshotContext context;
    private final SnapshotAdvice advice;
    private final boolean running;
    private final Field name;
    private final Field description = descriptionField("");
    private final Field kind;
    private final Field memory;
    private final Field live = flag("live", Messages.get("snapshots.create.live"), false);
    private final Field quiesce = flag("quiesce", Messages.get("snapshots.create.quiesce"), false);
    private final Map<String, DiskFields> disks = new LinkedHashMap<>();

    CreateForm(SnapshotContext context) {
        this.context = context;
        advice = context.advice();
        running = context.machine().domain().state().isExecuting();
        SnapshotRules.Files files =
                context.rules().files(context.jobs().scheduler().now());
        name = new Field(
                "name",
                Messages.get("snapshots.name"),
                Field.Kind.TEXT,
                SnapshotText.freshName("snapshot", advice.tree()));
        kind = kindField();
        memory = fileField("memory", Messages.get("snapshots.memory"), files.memory());
        advice.disks().stream()
                .filter(SnapshotDisk::writable)
                .forEach(disk -> disks.put(
                        disk.target(),
                        new DiskFields(
                                flag(
                                        "disk-" + disk.target(),
                                        Messages.get("snapshots.create.disk", disk.target()),
                                        disk.wanted()),
                                fileField(
                                        "overlay-" + disk.target(),
                                        Messages.get("snapshots.create.overlay", disk.target()),
                                        files.overlay(disk)))));
    }

    static Field descriptionField(String text) {
        return new Field("description", Messages.get("snapshots.description"), Field.Kind.LINES, text)
                .check(SnapshotText::checkDescription);
    }

    static Field flag(String id, String label, boolean on) {
        return new Field(id, label, Field.Kind.FLAG, on ? Field.ON : "");
    }

    FormViewModel form() {
        ObservableValue<Boolean> withMemory = kind.isAnyOf(SnapshotKind.WITH_MEMORY.name());
        ObservableValue<Boolean> external = kind.value().map(unused -> kind().isExternal());
        name.check(text -> SnapshotText.checkName(text.strip(), kind(), advice.tree()));
        kind.check(unused -> checkKind());
        kind.noting(external.map(chosen -> chosen ? externalCaveats() : ""));
        List<Field> fields = new ArrayList<>(List.of(name, description, kind));
        for (DiskFields disk : disks.values()) {
            fields.add(disk.included().shownWhen(external.map(shown -> shown && hasChoiceOfDisks())));
            fields.add(disk.overlay()
                    .shownWhen(Bindings.createBooleanBinding(
                            () -> external.getValue() && disk.included().isOn(),
                            external,
                            disk.included().value())));
        }
        fields.add(memory.shownWhen(withMemory));
        fields.add(live.shownWhen(withMemory.map(shown -> shown && running)));
        fields.add(quiesce.lock(quiesceObstacle())
                .shownWhen(kind.isAnyOf(SnapshotKind.DISK_ONLY.name()).map(shown -> shown && running)));
        fileFields().forEach(field -> field.check(text -> checkFile(field)));
        return new FormViewModel(
                Messages.get("snapshots.create.title", context.machine().name()),
                intro(),
                Messages.get("snapshots.create.button"),
                fields,
                () -> context.run(
                        new TakeSnapshot(context.host(), context.machine().domain(), snapshot())));
    }

    private NewSnapshot snapshot() throws InputException {
        Map<String, String> overlays = new LinkedHashMap<>();
        if (kind().isExternal()) {
            advice.disks().forEach(disk -> overlays.put(disk.target(), ""));
            for (Map.Entry<String, DiskFields> disk : disks.entrySet()) {
                if (disk.getValue().included().isOn()) {
                    overlays.put(disk.getKey(), file(disk.getValue().overlay()).path());
                }
            }
        }
        return new NewSnapshot(
                name.text().strip(),
                description.text().strip(),
                kind(),
                overlays,
                isShown(memory) ? Optional.of(file(memory)) : Optional.empty(),
                isShown(quiesce) && quiesce.isOn(),
                isShown(live) && live.isOn());
    }

    private String intro() {
        String internal = advice.createObstacle(SnapshotKind.INTERNAL).toString();
        String lead = internal.isEmpty() ? Messages.get("snapshots.create.intro") : internal;
        return Messages.get("snapshots.create.lead", context.machine().name()) + " " + lead;
    }

    private String externalCaveats() {
        return Stream.of(
                        advice.revertsExternal() ? "" : Messages.get("snapshots.create.noExternalRevert"),
                        advice.disks().stream()
                                .filter(disk -> advice.revertsExternal()
                                        && !disk.source().isEmpty()
                                        && !disk.isFile())
                                .findFirst()
                                .map(disk -> Messages.get("snapshots.create.notFiles", disk.target()))
                                .orElse(""),
                        advice.tree()
                                .current()
                                .filter(current -> !current.isExternal())
                                .map(current -> Messages.get("snapshots.create.buries", current.name()))
                                .orElse(""))
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private Field kindField() {
        boolean active = context.machine().domain().state().isActive();
        List<SnapshotKind> kinds = context.rules().kinds();
        SnapshotKind first = context.rules().proposedKind();
        return new Field("kind", Messages.get("snapshots.kind"), Field.Kind.CHOICE, first.name())
                .offer(kinds.stream()
                        .map(each -> new Field.Choice(
                                each.name(),
                                each == SnapshotKind.INTERNAL && !active
                                        ? Messages.get("snapshots.create.internalWhileOff")
                                        : Messages.of("snapshots.create.kind", each)))
                        .toList());
    }

    private void checkKind() throws InputException {
        Text obstacle = context.rules().kindObstacle(kind());
        if (!obstacle.isEmpty()) {
            throw new InputException(obstacle);
        }
        if (kind() == SnapshotKind.DISK_ONLY
                && disks.values().stream().noneMatch(disk -> disk.included().isOn())) {
            throw new InputException(Text.of("snapshots.create.noDiskChosen"));
        }
    }

    // A quick check while the user types. The full check runs on the host before anything is written.
    private void checkFile(Field field) throws InputException {
        MemoryFile file = file(field);

        for (MachineViewModel machine : context.machine().host().machines()) {
            if (machine.outline().stream()
                    .flatMap(outline -> outline.disks().stream())
                    .anyMatch(disk -> file.isAt(disk.source()))) {
                throw new InputException(Text.of("lifecycle.file.used", machine.name()));
            }
        }
        context.rules()
                .checkFile(
                        file.path(),
                        fileFields()
                                .filter(other -> !other.equals(field) && isShown(other))
                                .map(other -> other.text().strip())
                                .toList());
    }

    private String quiesceObstacle() {
        return switch (context.machine().outline().map(DomainOutline::agent).orElse(DomainOutline.Agent.DISCONNECTED)) {
            case CONNECTED -> "";
            case DISCONNECTED -> Messages.get("snapshots.create.noAgent");
            case NO_CHANNEL -> Messages.get("snapshots.create.noChannel");
        };
    }

    private boolean hasChoiceOfDisks() {
        return disks.size() > 1 || advice.disks().stream().anyMatch(disk -> disk.writable() && !disk.wanted());
    }

    private Stream<Field> fileFields() {
        return Stream.concat(Stream.of(memory), disks.values().stream().map(DiskFields::overlay));
    }

    private Field fileField(String id, String label, String path) {
        return new Field(id, label, Field.Kind.TEXT, path)
                .hint(Messages.get(
                        "lifecycle.file.hint", context.machine().host().name()));
    }

    private SnapshotKind kind() {
        return SnapshotKind.valueOf(kind.text());
    }

    private static MemoryFile file(Field field) throws InputException {
        return MemoryFile.parseTarget(field.text().strip());
    }

    private static boolean isShown(Field field) {
        return field.shown().getValue();
    }
}
