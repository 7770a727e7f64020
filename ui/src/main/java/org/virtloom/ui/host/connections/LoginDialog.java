package org.virtloom.ui.host.connections;

import javafx.scene.control.Label;
import javafx.scene.control.PasswordField;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheet;

/** Asks for a password, or whether to trust a host's key. The other hosts stay usable meanwhile. */
public final class LoginDialog {
    private static final int WIDTH = 540;

    private LoginDialog() {}

    public static void show(Dialogs dialogs, LoginViewModel login) {
        TextField account = Nodes.named("login-account", new TextField());
        PasswordField secret = Nodes.named("login-secret", new PasswordField());
        login.account.bind(account.textProperty());
        login.secret.bind(secret.textProperty());
        Label text = Nodes.named("login-text", Nodes.paragraph(login.text()));
        VBox content = Nodes.styled(new VBox(text), "stack");
        content.setPrefWidth(WIDTH);
        if (login.wasWrong()) {
            content.getChildren()
                    .add(Nodes.named(
                            "login-wrong",
                            NoticesView.banner(Tone.BAD, Nodes.paragraph(Messages.get("hosts.login.wrong")))));
        }
        if (login.needsAccount()) {
            FormGrid form = new FormGrid();
            form.addField(Messages.get("hosts.form.user"), account);
            form.addField(Messages.get("hosts.login.password"), secret);
            content.getChildren().add(form);
        } else if (login.needsSecret()) {
            secret.setAccessibleText(login.text());
            content.getChildren().add(secret);
        }
        content.getChildren()
                .add(Nodes.paragraph(
                        login.isTrust() ? Messages.get("hosts.login.compare") : Messages.get("hosts.login.kept"),
                        "muted",
                        "small-text"));

        Sheet sheet = dialogs.create(login.title(), content);
        sheet.leaveWindowUsable();
        sheet.addCancel(Messages.get("common.cancel"));
        if (!login.isNotice()) {
            // Enter must not trust a host key, since the user may have pressed it for something else.
            sheet.addDefault(Command.always(
                            "log-in",
                            login.isTrust() ? Messages.get("hosts.login.trust") : Messages.get("hosts.login.button"),
                            () -> {
                                login.submit();
                                sheet.close();
                            }))
                    .setDefaultButton(!login.isTrust());
        }
        login.over.subscribe((before, over) -> sheet.close());
        sheet.onClosed(login::decline).show();
    }
}
