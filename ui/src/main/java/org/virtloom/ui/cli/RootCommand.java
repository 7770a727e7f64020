package org.virtloom.ui.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.app.Desktop;
import org.virtloom.ui.app.Launch;
import org.virtloom.ui.app.Opening;
import org.virtloom.ui.kit.Version;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.tray.DesktopTray;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code virtloom} itself: it opens the window. The help texts are in the {@code help} bundle. */
@CommandLine.Command(name = "virtloom", sortOptions = false, abbreviateSynopsis = true)
public final class RootCommand implements Callable<Integer> {
    static final int FAILED = 1;
    static final int STOPPED = 3;
    private static final int MISUSED = 2;

    private static final List<Class<?>> COMMANDS = List.of(
            AliasesCommand.class,
            ListCommand.class,
            CheckCommand.class,
            MigrateCommand.class,
            EvacuateCommand.class,
            SnapshotCommand.class,
            BackupsCommand.class,
            RestoreCommand.class,
            BackupCommand.class,
            RunDueCommand.class,
            ImportCommand.class,
            ExportCommand.class);
    // A command line that has only these flags always opens the window.
    private static final Set<String> PLAIN_FLAGS = Set.of(
            "--debug",
            "--demo",
            "--no-fork",
            "--fork",
            "--show-domain-creator",
            "--show-host-summary",
            "--show-systray");
    private static final String HELP = "org.virtloom.assets.messages.help";

    final Environment environment;
    final Terminal terminal;

    @CommandLine.Parameters(arity = "0..1", paramLabel = "FILE", descriptionKey = "machine-file")
    @Nullable
    Path file;

    @Option(
            names = {"-c", "--connect"},
            paramLabel = "URI")
    @Nullable
    String target;

    @Option(names = "--demo")
    boolean demo;

    @Option(names = "--show-domain", paramLabel = "NAME|ID|UUID")
    @Nullable
    String domain;

    @Option(names = "--tab", paramLabel = "TAB", completionCandidates = TabWords.class)
    @Nullable
    String tab;

    @Option(names = "--show-domain-editor", paramLabel = "NAME|ID|UUID")
    @Nullable
    String editorDomain;

    @Option(names = "--show-domain-performance", paramLabel = "NAME|ID|UUID")
    @Nullable
    String performanceDomain;

    @Option(names = "--show-domain-console", paramLabel = "NAME|ID|UUID")
    @Nullable
    String consoleDomain;

    @Option(names = "--show-domain-creator")
    boolean creator;

    @Option(names = "--show-domain-delete", paramLabel = "NAME|ID|UUID")
    @Nullable
    String doomedDomain;

    @Option(names = "--show-host-summary")
    boolean hostSummary;

    @Option(names = "--show-systray")
    boolean tray;

    @Option(names = "--debug")
    boolean debug;

    @Option(names = {"--no-fork", "--fork"})
    boolean[] forkFlags = {};

    @Option(names = "--version", versionHelp = true)
    boolean version;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT)
    boolean help;

    private RootCommand(Environment environment, Terminal terminal) {
        this.environment = environment;
        this.terminal = terminal;
    }

    /** Every command and option with its help text. */
    public static CommandSpec definition() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return withCommands(
                        new CommandLine(new RootCommand(Environment.current(), new Terminal(nowhere, nowhere, false))))
                .getCommandSpec();
    }

    /** Runs a command line, and returns its exit status. */
    public static int execute(Environment environment, Terminal terminal, String... arguments) {
        CommandLine root = new CommandLine(new RootCommand(environment, terminal));
        // Loading all subcommands would take a tenth of the window's start-up time.
        CommandLine line = (onlyOpensTheWindow(arguments) ? root : withCommands(root))
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setUsageHelpLongOptionsMaxWidth(28)
                // A machine can be called "@home", "-cache" or "list".
                .setExpandAtFiles(false)
                .setAllowOptionsAsOptionParameters(true)
                .setAllowSubcommandsAsOptionParameters(true)
                .setParameterExceptionHandler((misuse, unused) -> {
                    terminal.complain(Messages.get("cli.misuse", String.valueOf(misuse.getMessage())));
                    return MISUSED;
                })
                .setExecutionExceptionHandler((thrown, command, parsed) -> {
                    Failure failure = Failures.of(thrown);
                    terminal.complain(Terminal.withoutLog(failure.cause()).toString());
                    if (parsed.hasMatchedOption("--debug") && !failure.detail().isEmpty()) {
                        terminal.err().println(failure.detail());
                    }
                    return FAILED;
                });
        line.getCommandSpec().version(Version.line());
        return line.execute(arguments);
    }

    @Override
    public Integer call() throws InputException {
        Optional<Launch> launch = launch();
        if (launch.isEmpty()) {
            return MISUSED;
        }
        if (environment.system() == OperatingSystem.UNIX
                && environment.variable("DISPLAY").isEmpty()) {
            throw new InputException(Text.of("cli.noDisplay"));
        }

        Logging.toFileAndTerminal(AppFolders.of(environment).state(), debug, terminal);
        if (tray) {
            DesktopTray.prepare(environment.system());
        }
        Desktop.run(launch.get());
        return 0;
    }

    /** The URI or alias that was named, or else the default. */
    static String targetOrDefault(@Nullable String named, ClientDefaults defaults) throws InputException {
        return Optional.ofNullable(named)
                .filter(text -> !text.isBlank())
                .or(defaults::defaultTarget)
                .map(String::strip)
                .orElseThrow(() -> new InputException(Text.of("cli.noDefault")));
    }

    /** Whether the arguments are certain to name no command and ask for no help. */
    static boolean onlyOpensTheWindow(String... arguments) {
        for (int index = 0; index < arguments.length; index++) {
            if (arguments[index].matches("-c|--connect|--tab|--show-domain(-(editor|performance|console|delete))?")) {
                index++;
            } else if (!PLAIN_FLAGS.contains(arguments[index])) {
                return false;
            }
        }
        return true;
    }

    private static CommandLine withCommands(CommandLine root) {
        COMMANDS.forEach(root::addSubcommand);
        return root.setResourceBundle(ResourceBundle.getBundle(HELP));
    }

    private Optional<Launch> launch() throws InputException {

        creator |= file != null;
        List<String> machines = Stream.of(domain, editorDomain, performanceDomain, consoleDomain, doomedDomain)
                .filter(Objects::nonNull)
                .toList();
        Optional<DetailTab> chosenTab = tab == null ? Optional.of(impliedTab()) : DetailTab.named(tab);
        String misuse = misuse(
                machines.size() + (creator ? 1 : 0) + (hostSummary ? 1 : 0) + (tray ? 1 : 0), chosenTab.isPresent());
        if (!misuse.isEmpty()) {
            terminal.complain(Messages.get("cli.misuse", misuse));
            return Optional.empty();
        }
        ClientDefaults defaults = ClientDefaults.read(environment);
        Optional<String> opened = Optional.empty();
        if (target != null || ((!machines.isEmpty() || (creator && file == null) || hostSummary) && !demo)) {
            opened = Optional.of(targetOrDefault(target, defaults));
            defaults.config().resolve(opened.get());
        }
        Optional<Consumer<String>> progress = debug ? Optional.of(terminal.out()::println) : Optional.empty();
        return Optional.of(new Launch(
                environment,
                defaults,
                demo,
                opened,
                machines.stream().findFirst(),
                chosenTab.orElseThrow(),
                opening(),
                Optional.ofNullable(file).map(Path::toAbsolutePath),
                progress));
    }

    private DetailTab impliedTab() {
        if (consoleDomain != null) {
            return DetailTab.CONSOLE;
        }
        return performanceDomain == null ? DetailTab.OVERVIEW : DetailTab.PERFORMANCE;
    }

    private Opening opening() {
        if (tray) {
            return Opening.TRAY;
        }
        if (doomedDomain != null) {
            return Opening.DELETE;
        }
        return creator ? Opening.CREATOR : hostSummary ? Opening.HOST_SUMMARY : Opening.NOTHING;
    }

    private String misuse(int shown, boolean knownTab) {
        // Most likely it is a mistyped command.
        if (file != null && !Files.exists(file)) {
            return Messages.get("creation.noSuchFile", file);
        }
        if (shown > 1) {
            return Messages.get("cli.oneMachine");
        }
        if (tab != null && domain == null) {
            return Messages.get("cli.tabAlone");
        }
        if (!knownTab) {
            return Messages.get(
                    "cli.badTab",
                    String.valueOf(tab),
                    Stream.of(DetailTab.values()).map(DetailTab::word).collect(Collectors.joining(", ")));
        }
        return demo && target != null ? Messages.get("cli.demoAlone") : "";
    }
}
