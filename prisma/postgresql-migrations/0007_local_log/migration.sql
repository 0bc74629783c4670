-- It only adds, so that a running 0.2.0 can go on while its standby is upgraded.
ALTER TABLE "Installation" ADD COLUMN "wasStopped" BOOLEAN NOT NULL DEFAULT true;

CREATE TABLE "SetAside" (
    "id" TEXT NOT NULL,
    "table" TEXT NOT NULL,
    "place" INTEGER NOT NULL,
    "data" TEXT NOT NULL,
    "cause" TEXT,

    CONSTRAINT "SetAside_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "HandedOver" (
    "id" TEXT NOT NULL,
    "data" TEXT NOT NULL,

    CONSTRAINT "HandedOver_pkey" PRIMARY KEY ("id")
);
