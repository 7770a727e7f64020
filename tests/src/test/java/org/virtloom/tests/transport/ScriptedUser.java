package org.virtloom.tests.transport;

import org.virtloom.connection.login.Question;

/** Gives prepared answers, and declines once they have run out. */
final class ScriptedUser implements Asker {
    final List<Question> asked = new CopyOnWriteArrayList<>();
    final Credentials credentials = Credentials.asking(this);
    private final List<String> secrets;

    ScriptedUser(String... secrets) {
        this.secrets = List.of(secrets);
    }

    @Override
    public CompletableFuture<Optional<Answer>> ask(Question question) {
        asked.add(question);
        return completedFuture(secrets.stream().skip(asked.size() - 1).findFirst().map(secret -> new Answer("ada", secret)));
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
