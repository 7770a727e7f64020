package org.virtloom.model.restore;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Finds the backup that the arguments of a command refer to. */
public final class BackupChoice {
    private BackupChoice() {}

    /** {@code machine} is a UUID, or a name that it had in any backup. Without an id, the latest backup is chosen. */
    public static Backup of(BackupSet set, String machine, Optional<String> id) throws InputException {
        List<UUID> machines = set.backups().stream()
                .filter(each -> each.machineName().equals(machine)
                        || each.machine().toString().equalsIgnoreCase(machine))
                .map(Backup::machine)
                .distinct()
                .toList();
        if (machines.size() > 1) {
            throw new InputException(Text.of("restore.cli.several", machine, Listing.of(machines)));
        }
        if (machines.isEmpty()) {
            throw new InputException(Text.sentences(
                    Text.of("restore.cli.none", set.folder(), machine), Text.sentences(unreadable(set))));
        }
        List<Backup> all = set.of(machines.get(0));
        Optional<Backup> chosen = all.stream()
                .filter(each -> id.map(each.name().id()::equals).orElse(true))
                .reduce((earlier, later) -> later);
        // An older backup must never silently take the place of a damaged one.
        Optional<BackupName> damaged = set.unreadable().keySet().stream()
                .filter(name -> name.isOf(machines.get(0)))
                .filter(name -> id.map(name.id()::equals)
                        .orElseGet(() ->
                                name.time().isAfter(all.get(all.size() - 1).time())
                                        && set.files().contains(name.file(BackupName.MANIFEST))))
                .findFirst();
        if (damaged.isPresent()) {
            throw new InputException(
                    Text.sentences(unreadable(set, damaged.get()), Text.of("restore.cli.chooseOther")));
        }
        return chosen.orElseThrow(() -> new InputException(Text.of(
                "restore.cli.noSuchId",
                machine,
                id.orElse(""),
                Listing.of(all.stream()
                        .map(each -> each.name().id())
                        .sorted(Comparator.reverseOrder())
                        .toList()))));
    }

    /** A sentence for each manifest that cannot be used. */
    public static List<Text> unreadable(BackupSet set) {
        return set.unreadable().keySet().stream()
                .sorted(Comparator.comparing(BackupName::toString))
                .map(name -> unreadable(set, name))
                .toList();
    }

    private static Text unreadable(BackupSet set, BackupName name) {
        return Text.of(
                "restore.file.damaged",
                name.file(BackupName.MANIFEST),
                set.unreadable().getOrDefault(name, Text.NONE));
    }
}
