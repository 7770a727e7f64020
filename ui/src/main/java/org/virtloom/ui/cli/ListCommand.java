package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.Connector;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.host.OneRead;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.InputException;
import org.virtloom.ui.fleet.ListedMachine;
import org.virtloom.ui.fleet.MachineSearch;
import picocli.CommandLine;

/** {@code virtloom list}. */
@CommandLine.Command(name = "list")
final class ListCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    @Nullable
    RootCommand parent;

    @CommandLine.Option(
            names = {"-c", "--connect"},
            paramLabel = "URI")
    List<String> targets = new ArrayList<>();

    @CommandLine.Option(names = "--json")
    boolean json;

    @CommandLine.Parameters(paramLabel = "QUERY", descriptionKey = "query")
    List<String> words = new ArrayList<>();

    @Override
    public Integer call() throws InputException {
        RootCommand root = requireNonNull(parent);
        Logging.toTerminal(root.debug);
        ClientDefaults defaults = ClientDefaults.read(root.environment);
        String search = String.join(" ", words);
        Map<String, CompletableFuture<List<ListedMachine>>> reads = read(root, defaults, search);
        List<ListedMachine> machines = new ArrayList<>();
        int status = 0;
        for (Map.Entry<String, CompletableFuture<List<ListedMachine>>> host : reads.entrySet()) {
            // One host that is down does not hide the others.
            Optional<Throwable> failure = host.getValue()
                    .handle((listed, thrown) -> Optional.ofNullable(thrown))
                    .join();
            if (failure.isPresent() && reads.size() > 1) {
                root.terminal.complain(host.getKey() + ": "
                        + Terminal.withoutLog(Failures.of(failure.get()).cause()));
                status = RootCommand.FAILED;
            } else {
                machines.addAll(host.getValue().join());
            }
        }
        print(
                root.terminal,
                search.isBlank() ? machines : ListedMachine.choose(machines, search, true),
                reads.size() > 1);
        return status;
    }

    private Map<String, CompletableFuture<List<ListedMachine>>> read(
            RootCommand root, ClientDefaults defaults, String search) throws InputException {
        Map<String, Endpoint> endpoints = new LinkedHashMap<>();
        for (String named : targets.isEmpty() ? Collections.singletonList(root.target) : targets) {
            String target = RootCommand.targetOrDefault(named, defaults);
            endpoints.put(
                    target,
                    new Endpoint(
                            defaults.config().resolve(target),
                            true,
                            defaults.config(),
                            root.environment,
                            root.terminal.credentials()));
        }
        defaults.config().messages().forEach(root.terminal.err()::println);
        Connector connector = new Connector();
        Map<String, CompletableFuture<List<ListedMachine>>> reads = new LinkedHashMap<>();
        endpoints.forEach((target, endpoint) -> {
            reads.put(
                    target,
                    OneRead.from(connector, endpoint, ListedMachine.query(target, defaults.config(), search, json)));
            // Two hosts must not ask for their passwords at once.
            if (root.terminal.interactive()) {
                requireNonNull(reads.get(target))
                        .handle((listed, failure) -> target)
                        .join();
            }
        });
        return reads;
    }

    private void print(Terminal terminal, List<ListedMachine> machines, boolean namesHosts) {
        if (!json) {
            machines.forEach(machine -> terminal.out()
                    .println(machine.domain().name() + "\t" + machine.domain().uuid() + "\t"
                            + machine.domain().state().virshWord()
                            + (namesHosts ? "\t" + machine.hostNames().get(0) : "")));
            return;
        }
        JsonArray array = new JsonArray();
        for (ListedMachine machine : machines) {
            JsonObject object = new JsonObject();
            object.addProperty("name", machine.domain().name());
            object.addProperty("uuid", machine.domain().uuid().toString());
            object.addProperty("state", machine.domain().state().virshWord());
            object.addProperty("host", machine.hostNames().get(0));
            object.add("tags", Terminal.jsonOf(MachineSearch.values(machine, Query.Field.TAG)));
            array.add(object);
        }
        terminal.printJson(array);
    }
}
