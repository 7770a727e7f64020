package org.virtloom.ui.host.connections;

import javafx.application.Platform;
import javafx.event.ActionEvent;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.PasswordField;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import javafx.stage.Modality;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;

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
        VBox content = Nodes.styled(new VBox(Nodes.paragraph(login.title(), "title-4"), text), "stack");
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

        Dialog<ButtonType> dialog = dialogs.create(login.title(), content, Modality.NONE);
        Button cancel = Dialogs.addCancel(dialog, Messages.get("common.cancel"));
        if (!login.isNotice()) {
            Button submit = Dialogs.addButton(
                    dialog,
                    "log-in",
                    login.isTrust() ? Messages.get("hosts.login.trust") : Messages.get("hosts.login.button"));
            // A key must not be trusted by an Enter that was meant for another window.
            submit.setDefaultButton(!login.isTrust());
            submit.addEventFilter(ActionEvent.ACTION, event -> login.submit());
        }
        dialog.setOnHidden(event -> login.decline());
        login.over.subscribe((before, over) -> dialog.close());
        Dialogs.show(dialog);
        Platform.runLater((login.needsAccount() ? account : login.needsSecret() ? secret : cancel)::requestFocus);
    }
}
