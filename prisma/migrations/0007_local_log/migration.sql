-- It only adds, so that a running 0.2.0 can go on while its standby is upgraded.
ALTER TABLE "Installation" ADD COLUMN "wasStopped" BOOLEAN NOT NULL DEFAULT true;

CREATE TABLE "SetAside" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "table" TEXT NOT NULL,
    "place" INTEGER NOT NULL,
    "data" TEXT NOT NULL,
    "cause" TEXT
);

CREATE TABLE "HandedOver" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "data" TEXT NOT NULL
);
