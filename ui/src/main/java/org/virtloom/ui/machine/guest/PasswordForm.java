package org.virtloom.ui.machine.guest;

import java.util.List;
import org.virtloom.connection.operation.guest.SetGuestPassword;
import org.virtloom.model.guest.GuestAccount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that sets the password of an account in a guest. */
final class PasswordForm {
    private PasswordForm() {}

    static FormViewModel of(MachineViewModel machine, List<String> knownUsers, JobsViewModel jobs) {
        Field user = new Field("user", Messages.get("guest.password.user"), Field.Kind.SUGGESTION, "")
                .offer(knownUsers.stream().map(Field.Choice::of).toList())
                .required()
                .check(GuestAccount::checkUser);
        Field password = new Field("password", Messages.get("guest.password.new"), Field.Kind.PASSWORD, "")
                .required()
                .check(GuestAccount::checkPassword);
        Field again = new Field("password-again", Messages.get("guest.password.again"), Field.Kind.PASSWORD, "")
                .check(text -> {
                    if (!text.equals(password.text())) {
                        throw new InputException(Text.of("guest.password.differs"));
                    }
                });
        return new FormViewModel(
                Messages.get("guest.password.title", machine.name()),
                Messages.get("guest.password.intro", machine.name()),
                Messages.get("guest.password.button"),
                List.of(user, password, again),
                () -> jobs.run(
                        machine,
                        new SetGuestPassword(
                                machine.connection(),
                                machine.domain(),
                                user.text().strip(),
                                password.text())));
    }
}
