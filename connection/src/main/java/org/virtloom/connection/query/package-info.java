/** The reads that the window and the commands can ask of a host. */
package org.virtloom.connection.query;
