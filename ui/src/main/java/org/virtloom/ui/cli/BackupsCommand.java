package org.virtloom.ui.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.restore.VerifyBackups;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.check.Finding;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.restore.BackupChoice;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import picocli.CommandLine;

/** {@code virtloom backups}. */
@CommandLine.Command(name = "backups", sortOptions = false)
final class BackupsCommand extends HostCommand {
    @CommandLine.Option(names = "--from", paramLabel = "FOLDER", required = true, descriptionKey = "restore.from")
    String folder = "";

    @CommandLine.Option(names = "--verify", descriptionKey = "backups.verify")
    boolean verify;

    @CommandLine.Option(names = "--json", descriptionKey = "backups.json")
    boolean json;

    @Override
    int run(RootCommand root, ClientDefaults defaults, String chosen) throws InputException {
        Terminal terminal = root.terminal;
        defaults.config().messages().forEach(terminal.err()::println);
        try (OpenHosts hosts = new OpenHosts(root, defaults.config())) {
            Host host = hosts.connect(chosen);
            BackupSet set =
                    host.read(BackupQueries.in(folder, Optional.empty())).join();
            Map<BackupName, List<Finding>> damage = verify ? verified(host, set) : Map.of();
            Set<Text> complaints = new LinkedHashSet<>(BackupChoice.unreadable(set));
            JsonArray array = new JsonArray();
            for (Backup backup : set.backups()) {
                List<Text> problems = verify
                        ? damage.getOrDefault(backup.name(), List.of()).stream()
                                .map(Finding::text)
                                .toList()
                        : set.missing(backup).stream()
                                .map(file -> Text.of("restore.file.missing", set.path(file)))
                                .toList();
                complaints.addAll(problems);
                JsonObject line = describe(backup, problems);
                array.add(line);
                if (!json) {
                    terminal.out()
                            .println(Stream.of("name", "uuid", "id", "kind", "bytes", "state")
                                    .map(key -> line.get(key).getAsString())
                                    .collect(Collectors.joining("\t")));
                }
            }
            if (json) {
                terminal.printJson(array);
            }
            complaints.forEach(complaint -> terminal.complain(complaint.toString()));
            if (set.backups().isEmpty() && complaints.isEmpty()) {
                terminal.complain(Messages.get("restore.cli.empty", set.folder()));
            }
            // Verifying must fail for a mistyped or unmounted folder.
            return verify && (!complaints.isEmpty() || set.backups().isEmpty()) ? RootCommand.FAILED : 0;
        }
    }

    private static Map<BackupName, List<Finding>> verified(Host host, BackupSet set) throws InputException {
        Outcome<Map<BackupName, List<Finding>>> outcome = new VerifyBackups(host, set, set.backups())
                .run(Accepted.NONE)
                .outcome()
                .join();
        return outcome.value().orElseThrow(() -> new InputException(Terminal.withoutLog(outcome.text())));
    }

    private JsonObject describe(Backup backup, List<Text> problems) {
        JsonObject object = new JsonObject();
        object.addProperty("name", backup.machineName());
        object.addProperty("uuid", backup.machine().toString());
        object.addProperty("id", backup.name().id());
        object.addProperty("time", backup.time().toString());
        object.addProperty("kind", backup.isFull() ? "full" : "incremental");
        object.addProperty("bytes", backup.bytes());
        object.addProperty("host", backup.host());
        object.addProperty("state", !problems.isEmpty() ? "damaged" : verify ? "verified" : "present");
        object.add("problems", Terminal.jsonOf(problems));
        return object;
    }
}
