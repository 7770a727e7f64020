package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.uri.LibvirtUri;

/** The virsh command that makes the same migration; empty where no single command does. */
public final class MigrationCommand {
    public static final String RUNNING_FILE = "running.xml";
    public static final String SAVED_FILE = "saved.xml";

    private final List<String> words = new ArrayList<>(List.of("migrate"));

    private MigrationCommand() {}

    public static String of(MigrationPlan plan, LibvirtUri source, LibvirtUri destination) {
        MigrationOptions options = plan.options();
        // virsh moves only the definition of a shut-off machine, and cannot move a machine that has snapshots.
        boolean needsMore = options.mode() == MigrationOptions.Mode.RESTART
                || !options.copies().isEmpty()
                || !plan.rewired().isEmpty()
                || plan.sourceFacts().files().stream().anyMatch(MachineFile::isState);
        if (plan.sourceFacts().snapshots() > 0 || (options.isOffline() && needsMore)) {
            return "";
        }
        MigrationCommand command = new MigrationCommand();
        command.words.add(
                options.has(MigrationOption.PEER_URI)
                        ? options.text(MigrationOption.PEER_URI)
                        : destination.toString());
        command.addSwitches(options);
        command.addValues(plan);
        String migrate = VirshCommand.on(source, plan.domain(), command.words);
        return options.has(MigrationOption.DOWNTIME)
                ? VirshCommand.on(
                                source,
                                plan.domain(),
                                List.of("migrate-setmaxdowntime", options.text(MigrationOption.DOWNTIME)))
                        + " && " + migrate
                : migrate;
    }

    private void addSwitches(MigrationOptions options) {
        add("--live", options.mode() == MigrationOptions.Mode.LIVE);
        add("--offline", options.isOffline());
        add("--p2p", !options.isManaged());
        add("--tunnelled", options.method() == MigrationOptions.Method.TUNNELLED && !options.isOffline());
        add("--persistent", options.has(MigrationOption.KEEP_DEFINED));
        add("--undefinesource", options.has(MigrationOption.UNDEFINE_SOURCE));
        add(
                options.has(MigrationOption.INCREMENTAL) ? "--copy-storage-inc" : "--copy-storage-all",
                !options.copies().isEmpty());
        add("--tls", options.has(MigrationOption.TLS));
        add("--auto-converge", options.has(MigrationOption.AUTO_CONVERGE));
        add("--compressed", options.has(MigrationOption.COMPRESS));
        add("--postcopy", options.has(MigrationOption.POST_COPY));
        add("--parallel", options.has(MigrationOption.CONNECTIONS));
        add("--unsafe", options.has(MigrationOption.UNSAFE));
    }

    private void addValues(MigrationPlan plan) {
        MigrationOptions options = plan.options();
        add("--parallel-connections", options.text(MigrationOption.CONNECTIONS));
        add("--bandwidth", options.text(MigrationOption.BANDWIDTH));
        add("--migrateuri", options.dataUri());
        add("--listen-address", options.listenAddress());
        add("--dname", plan.renames() ? plan.nameThere() : "");
        add("--migrate-disks", String.join(",", options.copies().keySet()));
        add("--xml", plan.runningXml().isPresent() ? RUNNING_FILE : "");
        add("--persistent-xml", plan.savedXml().isPresent() ? SAVED_FILE : "");
    }

    private void add(String flag, boolean wanted) {
        if (wanted) {
            words.add(flag);
        }
    }

    private void add(String flag, String value) {
        if (!value.isEmpty()) {
            words.addAll(List.of(flag, value));
        }
    }
}
