<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tausmith">
    <comment>Tausmith project</comment>
    <sub-class-of type="application/json"/>
    <icon name="tausmith"/>
    <glob pattern="*.tausmith"/>
  </mime-type>
</mime-info>
