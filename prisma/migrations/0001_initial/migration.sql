-- CreateTable
CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "type" TEXT NOT NULL,
    "crossing" TEXT,
    "at" BIGINT NOT NULL,
    "receivedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Watch" (
    "crossing" TEXT NOT NULL PRIMARY KEY,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Alarm" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT,
    "kind" TEXT NOT NULL,
    "raisedAt" BIGINT NOT NULL,
    "announcedAt" BIGINT,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Command" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "crossing" TEXT NOT NULL,
    "requestedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Visitor" (
    "passageId" TEXT NOT NULL PRIMARY KEY,
    "notedAt" BIGINT NOT NULL,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Crossing" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "retired" BOOLEAN NOT NULL DEFAULT false,
    "data" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "User" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "roles" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Session" (
    "tokenHash" TEXT NOT NULL PRIMARY KEY,
    "user" TEXT NOT NULL,
    "lastUsedAt" BIGINT NOT NULL
);

-- CreateTable
CREATE TABLE "Device" (
    "crossing" TEXT NOT NULL PRIMARY KEY,
    "passwordHash" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Installation" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "demo" BOOLEAN NOT NULL DEFAULT false,
    "journalSerial" BIGINT NOT NULL DEFAULT 0,
    "directoryRevision" INTEGER NOT NULL DEFAULT 0
);

-- CreateIndex
CREATE INDEX "Event_at_id_idx" ON "Event"("at", "id");

-- CreateIndex
CREATE INDEX "Event_type_at_id_idx" ON "Event"("type", "at", "id");

-- CreateIndex
CREATE INDEX "Event_crossing_at_id_idx" ON "Event"("crossing", "at", "id");

-- CreateIndex
CREATE INDEX "Event_crossing_id_idx" ON "Event"("crossing", "id");

-- CreateIndex
CREATE INDEX "Alarm_raisedAt_idx" ON "Alarm"("raisedAt");

-- CreateIndex
CREATE INDEX "Alarm_announcedAt_idx" ON "Alarm"("announcedAt");

-- CreateIndex
CREATE INDEX "Alarm_crossing_raisedAt_idx" ON "Alarm"("crossing", "raisedAt");

-- CreateIndex
CREATE INDEX "Command_requestedAt_id_idx" ON "Command"("requestedAt", "id");

