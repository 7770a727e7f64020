package org.virtloom.connection.operation.guest;

import org.virtloom.connection.api.guest.GuestAgent;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.guest.GuestAccount;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Sets the password of an account in a guest, through its agent. */
public record SetGuestPassword(Host host, Domain machine, String user, String password)
        implements Operation<Domain, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("guest.password.job", user, machine.name()),
                GuestAccount.virshCommand(host.uri(), machine, user));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        try {
            GuestAccount.checkUser(user);
            GuestAccount.checkPassword(password);
        } catch (InputException e) {
            throw new BlockedException("bad-input", e.text());
        }
        return TellAgent.whileRunning(steps.machine(machine));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        new GuestAgent(steps.driver()).setPassword(now, user, password).join();
        return Outcome.succeeded(Text.of("guest.password.done"));
    }

    /** The password must not end up in a log. */
    @Override
    public String toString() {
        return "SetGuestPassword";
    }
}
