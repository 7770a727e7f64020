package org.virtloom.ui.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.io.Console;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.login.Answer;
import org.virtloom.connection.login.Challenge;
import org.virtloom.connection.login.Credentials;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;

/**
 * Where the command line prints.
 *
 * @param interactive whether someone is there to answer a login's questions
 */
public record Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    void complain(String message) {
        err.println("virtloom: " + message);
    }

    /** The message for a failure, for a command that writes no log. */
    static Text withoutLog(Text cause) {
        return cause.is("connection.unexpected")
                ? Text.of("cli.unexpected")
                : new Text(
                        cause.key(),
                        cause.arguments().stream()
                                .map(part -> part instanceof Text text ? withoutLog(text) : part)
                                .toList());
    }

    void printJson(JsonElement value) {
        out.println(new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .create()
                .toJson(value));
    }

    static JsonArray jsonOf(List<?> texts) {
        JsonArray array = new JsonArray();
        texts.forEach(text -> array.add(text.toString()));
        return array;
    }

    Credentials credentials() {
        return interactive
                ? Credentials.onTerminal(question -> completedFuture(
                        Optional.ofNullable(System.console()).flatMap(console -> ask(console, question))))
                : Credentials.unattended();
    }

    private static Optional<Answer> ask(Console console, Challenge question) {
        if (question.repeated()) {
            console.printf("%s%n", Messages.get("hosts.login.wrong"));
        }
        console.printf("%s%n", question.text());
        return Optional.ofNullable(
                        question.kind() == Challenge.Kind.ACCOUNT
                                ? console.readLine("%s", Messages.get("cli.account"))
                                : "")
                .flatMap(account -> Optional.ofNullable(console.readPassword("%s", Messages.get("cli.password")))
                        .map(secret -> new Answer(account.strip(), new String(secret))));
    }
}
