package org.virtloom.model.stats;

import java.util.Optional;
import org.virtloom.model.text.Failure;

/**
 * One reading of a machine's detailed figures.
 *
 * @param hostCpuRefusal why it has no times for each of the host's CPUs
 */
public record Details(Reading reading, DirtyRate dirtyRate, Optional<Failure> hostCpuRefusal) {}
