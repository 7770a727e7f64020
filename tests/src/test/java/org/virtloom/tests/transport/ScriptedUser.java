package org.virtloom.tests.transport;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.login.Answer;
import org.virtloom.connection.login.Asker;
import org.virtloom.connection.login.Challenge;
import org.virtloom.connection.login.Credentials;
import org.virtloom.tests.lab.Drivers;

/** Gives prepared answers, and declines once they have run out. */
final class ScriptedUser implements Asker {
    final List<Challenge> asked = new CopyOnWriteArrayList<>();
    final Credentials credentials = Credentials.asking(this);
    private final List<String> secrets;

    ScriptedUser(String... secrets) {
        this.secrets = List.of(secrets);
    }

    @Override
    public CompletableFuture<Optional<Answer>> ask(Challenge question) {
        asked.add(question);
        return completedFuture(
                secrets.stream().skip(asked.size() - 1).findFirst().map(secret -> new Answer("ada", secret)));
    }

    CompletableFuture<Driver> connect(String uri) {
        return Drivers.connect(uri, false, Drivers.environment(Path.of("/nonexistent"), Map.of()), credentials);
    }

    /** Lists libvirt's test host, or whatever the URI names. */
    List<String> list(String uri) {
        try (Driver driver = connect(uri).join()) {
            return Drivers.domainNames(driver);
        }
    }
}
