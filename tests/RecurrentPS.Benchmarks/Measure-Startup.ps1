# Prints the seconds that Import-Module takes in this fresh process.
. "$PSScriptRoot/../../tools/Common.ps1"
(Measure-Command { Import-Module $Manifest }).TotalSeconds | ConvertTo-Json
