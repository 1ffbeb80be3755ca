<?xml version="1.0" encoding="utf-8"?>
<configuration>
  <Repository Name="PSGallery" Url="https://www.powershellgallery.com/api/v2" APIVersion="V2" Priority="50" Trusted="false" CredentialProvider="None" />
  <Repository Name="Built" Url="file:///work/wt-lead/artifacts" APIVersion="Local" Priority="50" Trusted="true" CredentialProvider="None" />
</configuration>