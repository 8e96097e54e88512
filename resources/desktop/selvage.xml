<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-selvage">
    <comment>Selvage document</comment>
    <sub-class-of type="application/json"/>
    <icon name="selvage"/>
    <glob pattern="*.selvage"/>
  </mime-type>
</mime-info>
