-- CreateIndex
CREATE INDEX "FormerKey_target_idx" ON "FormerKey"("target");
