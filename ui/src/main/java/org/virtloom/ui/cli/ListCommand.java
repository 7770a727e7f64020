package org.virtloom.ui.cli;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import org.virtloom.connection.Connector;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.transport.LocalSockets;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;
import picocli.CommandLine;

/** {@code virtloom list}. */
@CommandLine.Command(name = "list")
final class ListCommand extends HostCommand {

    @CommandLine.Option(names = "--json")
    boolean json;

    @Override
    int run(RootCommand root, ClientDefaults defaults, String chosen) throws InputException {
        LibvirtUri uri = defaults.config().resolve(chosen);
        defaults.config().messages().forEach(root.terminal.err()::println);
        try (Driver driver = open(root, defaults, uri)) {
            List<Domain> domains = new Domains(driver)
                    .list().join().stream()
                            .sorted(Comparator.comparing(Domain::name, NaturalOrder::compare))
                            .toList();
            if (json) {
                root.terminal.out().println(toJson(domains));
            } else {
                domains.forEach(domain -> root.terminal
                        .out()
                        .println(domain.name() + "\t" + domain.uuid() + "\t"
                                + domain.state().virshWord()));
            }
        }
        return 0;
    }

    // A daemon's read-only socket can be turned off, here or behind ssh.
    private static Driver open(RootCommand root, ClientDefaults defaults, LibvirtUri uri) {
        Credentials credentials = root.terminal.credentials();
        Endpoint reading = new Endpoint(uri, true, defaults.config(), root.environment, credentials);
        Endpoint writing = new Endpoint(uri, false, defaults.config(), root.environment, credentials);
        boolean onlyWriting = uri.transport() == Transport.UNIX
                && Files.notExists(LocalSockets.choose(reading))
                && Files.exists(LocalSockets.choose(writing));

        Connector connector = new Connector();
        return connector
                .open(onlyWriting ? writing : reading)
                .exceptionallyCompose(failure -> Futures.unwrap(failure) instanceof ConnectionException refused
                                && refused.text().is("connection.sshNoDaemon")
                        ? connector.open(writing)
                        : failedFuture(failure))
                .join();
    }

    private static String toJson(List<Domain> domains) {
        JsonArray array = new JsonArray();
        for (Domain domain : domains) {
            JsonObject object = new JsonObject();
            object.addProperty("name", domain.name());
            object.addProperty("uuid", domain.uuid().toString());
            object.addProperty("state", domain.state().virshWord());
            array.add(object);
        }
        return new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(array);
    }
}
