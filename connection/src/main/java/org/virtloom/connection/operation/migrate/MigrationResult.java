package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * How a migration ended.
 *
 * @param failure what went wrong first, if anything did
 * @param job the statistics of the finished job, where a host kept them
 * @param remarks what else the user has to know, such as an image that was left behind
 */
public record MigrationResult(
        GuestLocation whereabouts, Optional<Failure> failure, boolean cancelled, DomainJob job, List<Text> remarks) {}
