package org.virtloom.ui.fleet.bulk;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.edit.ChangeTags;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.snapshot.TakeSnapshot;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotText;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.plans.BackupDestinations;
import org.virtloom.ui.kit.Field;

/**
 * An action on each of many machines.
 *
 * @param warning what can be lost; empty if nothing can
 * @param obstacle why a machine is skipped; empty if it is not
 * @param operation the operation for one machine, using the current field values
 */
record BulkAction(
        String label,
        String warning,
        List<Field> fields,
        Function<MachineViewModel, String> obstacle,
        Function<MachineViewModel, Operation<?, ?>> operation) {
    static BulkAction of(LifecycleAction action, String label) {
        return new BulkAction(
                label,
                action.isDestructive()
                        ? Messages.of("lifecycle.consequence", action, Messages.get("lifecycle.eachMachine"))
                        : "",
                List.of(),
                machine -> action.obstacle(machine.domain())
                        .map(reason -> Messages.of("lifecycle.obstacle", reason))
                        .orElse(action.obstacleFor(machine.kind()).toString()),
                machine -> new ChangePower(machine.connection(), machine.domain(), action));
    }

    static BulkAction snapshot(Instant now) {
        Field name = new Field(
                        "name",
                        Messages.get("fleet.search.name"),
                        Field.Kind.TEXT,
                        LocalDateTime.ofInstant(now, ZoneId.systemDefault())
                                .format(DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmm", Locale.ROOT)))
                .required()
                .check(text -> SnapshotText.checkName(text.strip(), SnapshotKind.INTERNAL, SnapshotTree.EMPTY));
        Field description = new Field("description", Messages.get("fleet.bulk.description"), Field.Kind.TEXT, "")
                .hint(Messages.get("fleet.bulk.internal"));
        return new BulkAction(
                Messages.get("fleet.bulk.snapshot"),
                "",
                List.of(name, description),
                machine -> machine.kind()
                        .obstacleTo(GuestKind.Feature.DISK_HISTORY)
                        .toString(),
                machine -> new TakeSnapshot(
                        machine.connection(),
                        machine.domain(),
                        NewSnapshot.internal(name.text().strip(), description.text())));
    }

    static BulkAction backUp(List<MachineViewModel> machines) {
        Field folder = new Field("folder", Messages.get("plans.form.folder"), Field.Kind.SUGGESTION, "")
                .hint(Messages.get("plans.form.folderHint"))
                .check(text -> {
                    if (text.isBlank()) {
                        throw new InputException(Text.of("plans.bulk.needsFolder"));
                    }
                    BackupDestinations.parse(text);
                });
        BackupDestinations.offer(
                folder, machines.stream().map(MachineViewModel::host).distinct().toList());
        return new BulkAction(
                Messages.get("plans.bulk.backUp"),
                "",
                List.of(folder),
                machine -> machine.kind()
                        .obstacleTo(GuestKind.Feature.DISK_HISTORY)
                        .toString(),
                machine -> new BackUp(
                        machine.connection(),
                        machine.domain(),
                        BackupRequest.to(folder.text().strip())));
    }

    static BulkAction tag() {
        Field added = tagField("add-tags", Messages.get("fleet.tags.add"), "");
        Field removed = tagField("remove-tags", Messages.get("fleet.tags.remove"), "");
        added.check(text -> {
            if (text.isBlank() && removed.text().isBlank()) {
                throw new InputException(Text.of("fleet.tags.needed"));
            }
        });
        return new BulkAction(
                Messages.get("fleet.tags.button"),
                "",
                List.of(added, removed),
                machine -> "",
                machine -> tagging(machine, tagsIn(added), tagsIn(removed)));
    }

    static ChangeTags tagging(MachineViewModel machine, List<String> added, List<String> removed) {
        return new ChangeTags(machine.connection(), machine.domain(), machine.tags(), added, removed);
    }

    static Field tagField(String id, String label, String initial) {
        return new Field(id, label, Field.Kind.TEXT, initial)
                .hint(Messages.get("fleet.tags.hint"))
                .check(Tags::parse);
    }

    /** The field must already be valid. */
    static List<String> tagsIn(Field field) {
        try {
            return Tags.parse(field.text());
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
