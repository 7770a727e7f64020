package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.migration.MigrationChoices;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationSummary;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import picocli.CommandLine;

/** The options that {@code migrate} and {@code evacuate} share. The defaults are those of the wizard. */
final class MigrationSwitches {
    /** For completion. */
    static final class CopyWords extends ArrayList<String> {
        private static final long serialVersionUID = 1L;

        CopyWords() {
            super(Stream.of(MigrationChoices.Copies.values()).map(Words::of).toList());
        }
    }

    /** When a running machine is shut down, moved and started. */
    enum ShutDown {
        NEVER,
        NEEDED,
        ALWAYS
    }

    /** For completion. */
    static final class ShutDownWords extends ArrayList<String> {
        private static final long serialVersionUID = 1L;

        ShutDownWords() {
            super(Stream.of(ShutDown.values()).map(Words::of).toList());
        }
    }

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    CommandLine.Model.@Nullable CommandSpec command;

    @CommandLine.Option(names = "--copy", paramLabel = "DISKS", completionCandidates = CopyWords.class)
    String copies = Words.of(MigrationChoices.Copies.MISSING);

    @CommandLine.Option(names = "--shut-down", paramLabel = "WHEN", completionCandidates = ShutDownWords.class)
    String shutDown = Words.of(ShutDown.NEVER);

    @CommandLine.Option(names = "--network", paramLabel = "OLD=NEW", descriptionKey = "mapNetwork")
    List<String> networks = new ArrayList<>();

    @CommandLine.Option(names = "--bridge", paramLabel = "OLD=NEW", descriptionKey = "mapBridge")
    List<String> bridges = new ArrayList<>();

    @CommandLine.Option(names = "--replace-old-copy")
    boolean replacesOldCopy;

    @CommandLine.Option(names = "--delete-old-copy")
    boolean deletesOldCopy;

    @CommandLine.Option(names = "--paused")
    boolean paused;

    @CommandLine.Option(names = "--p2p")
    boolean peerToPeer;

    @CommandLine.Option(names = "--tunnelled")
    boolean tunnelled;

    @CommandLine.Option(names = "--address", paramLabel = "HOST")
    String address = "";

    @CommandLine.Option(names = "--bandwidth", paramLabel = "MIB")
    String bandwidth = "";

    @CommandLine.Option(names = "--downtime", paramLabel = "MS")
    String downtime = "";

    @CommandLine.Option(names = "--auto-converge")
    boolean autoConverge;

    @CommandLine.Option(names = "--compress")
    boolean compress;

    @CommandLine.Option(names = "--tls")
    boolean tls;

    @CommandLine.Option(names = "--unsafe")
    boolean unsafe;

    /** An invalid value, or an option that conflicts with the others, is a usage error. */
    MigrationChoices choices(MigrationOptions given, String newName) {
        ShutDown when = Words.constant(ShutDown.class, shutDown)
                .orElseThrow(
                        () -> misuse("--shut-down", Text.of("cli.useOneOf", String.join(", ", new ShutDownWords()))));
        MigrationOptions.Mode running = paused ? MigrationOptions.Mode.PAUSED : MigrationOptions.Mode.LIVE;
        MigrationOptions.Method direct =
                peerToPeer ? MigrationOptions.Method.PEER_TO_PEER : MigrationOptions.Method.MANAGED;
        MigrationOptions options = given.with(when == ShutDown.ALWAYS ? MigrationOptions.Mode.RESTART : running)
                .with(tunnelled ? MigrationOptions.Method.TUNNELLED : direct)
                .connecting(mapped("--network", networks, false))
                .connecting(mapped("--bridge", bridges, true));
        options = with(options, "--replace-old-copy", MigrationOption.REPLACE_OLD_COPY, replacesOldCopy);
        options = deletesOldCopy ? options.with(MigrationOption.DELETE_OLD_COPY) : options;
        options = with(options, "--name", MigrationOption.NEW_NAME, newName);
        options = with(options, "--address", MigrationOption.ADDRESS, address);
        options = with(options, "--bandwidth", MigrationOption.BANDWIDTH, bandwidth);
        options = with(options, "--downtime", MigrationOption.DOWNTIME, downtime);
        options = with(options, "--auto-converge", MigrationOption.AUTO_CONVERGE, autoConverge);
        options = with(options, "--compress", MigrationOption.COMPRESS, compress);
        options = with(options, "--tls", MigrationOption.TLS, tls);
        options = with(options, "--unsafe", MigrationOption.UNSAFE, unsafe);
        return new MigrationChoices.Proposed(
                options,
                Words.constant(MigrationChoices.Copies.class, copies)
                        .orElseThrow(
                                () -> misuse("--copy", Text.of("cli.useOneOf", String.join(", ", new CopyWords())))),
                when == ShutDown.NEEDED);
    }

    static List<Text> words(MigrationChecks checks) {
        return MigrationSummary.of(checks).entrySet().stream()
                .flatMap(side -> side.getValue().stream().map(line -> Text.of("cli.planLine", side.getKey(), line)))
                .toList();
    }

    private Map<String, NetworkName> mapped(String flag, List<String> pairs, boolean bridge) {
        Map<String, NetworkName> mapped = new HashMap<>();
        for (String pair : pairs) {
            String[] names = pair.split("=", 2);
            if (names.length < 2 || names[0].isEmpty() || names[1].isEmpty()) {
                throw misuse(flag, Text.of("cli.notAPair", pair));
            }
            mapped.put(names[0], new NetworkName(names[1], bridge));
        }
        return mapped;
    }

    private MigrationOptions with(MigrationOptions options, String flag, MigrationOption option, boolean on) {
        return on ? requireAllowed(options.with(option), flag, option) : options;
    }

    private MigrationOptions with(MigrationOptions options, String flag, MigrationOption option, String value) {
        try {
            option.check(value);
        } catch (InputException e) {
            throw misuse(flag, e.text());
        }
        return value.isBlank() ? options : requireAllowed(options.with(option, value), flag, option);
    }

    private MigrationOptions requireAllowed(MigrationOptions options, String flag, MigrationOption option) {
        if (!options.obstacle(option).isEmpty()) {
            throw misuse(flag, options.obstacle(option));
        }
        return options;
    }

    CommandLine.ParameterException misuse(String flag, Text why) {
        return new CommandLine.ParameterException(
                requireNonNull(command).commandLine(),
                flag + ": " + why.toString().replaceFirst("\\.$", ""));
    }
}
