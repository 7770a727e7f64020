/** Reads the folders that hold backups. */
package org.virtloom.connection.api.backup;
