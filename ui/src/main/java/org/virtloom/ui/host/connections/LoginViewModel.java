package org.virtloom.ui.host.connections;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.login.Answer;
import org.virtloom.connection.login.Asker;
import org.virtloom.connection.login.Challenge;
import org.virtloom.model.text.Messages;

/** One question of a login, until it is answered, declined or withdrawn. */
public final class LoginViewModel {
    final StringProperty account = new SimpleStringProperty("");
    final StringProperty secret = new SimpleStringProperty("");
    final BooleanProperty over = new SimpleBooleanProperty();

    private final Challenge question;
    private final CompletableFuture<Optional<Answer>> answer;

    private LoginViewModel(Challenge question, CompletableFuture<Optional<Answer>> answer) {
        this.question = question;
        this.answer = answer;
    }

    public static Asker asker(Executor ui, Consumer<LoginViewModel> show) {
        return question -> {
            CompletableFuture<Optional<Answer>> answer = new CompletableFuture<>();
            ui.execute(() -> {
                if (!answer.isDone()) {
                    LoginViewModel login = new LoginViewModel(question, answer);
                    show.accept(login);
                    Futures.afterwards(answer, ui, () -> login.over.set(true));
                }
            });
            return answer;
        };
    }

    String title() {
        return Messages.get("hosts.login.title", question.host());
    }

    String text() {
        return question.text().toString();
    }

    boolean wasWrong() {
        return question.repeated() && needsSecret();
    }

    boolean needsAccount() {
        return question.kind() == Challenge.Kind.ACCOUNT;
    }

    boolean needsSecret() {
        return !isTrust() && !isNotice();
    }

    boolean isTrust() {
        return question.kind() == Challenge.Kind.YES_OR_NO;
    }

    boolean isNotice() {
        return question.kind() == Challenge.Kind.NOTICE;
    }

    void submit() {
        answer.complete(
                Optional.of(isTrust() ? Answer.YES : new Answer(account.get().strip(), secret.get())));
    }

    /** Does nothing once there is an answer. */
    void decline() {
        answer.complete(Optional.empty());
    }
}
