Attribute VB_Name = "CanactCells"
' Between cells and Python. hosts/excel/server.py describes the reply.
Option Explicit
Option Private Module

' The reason for the latest error, which the ribbon's Explain errors reads.
Public LastReason As String

Public Function CallFunction(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim i As Long, values As Variant
    On Error GoTo failed
    values = Array()
    If UBound(arguments) >= 0 Then ReDim values(0 To UBound(arguments))
    For i = 0 To UBound(arguments)
        If IsObject(arguments(i)) Then
            values(i) = RangeValues(arguments(i))
        ElseIf Not IsMissing(arguments(i)) Then
            values(i) = arguments(i)
        End If
    Next i
    CallFunction = FromReply(Server.CallPython("@SERVER_MODULE@", functionName, values))
    Exit Function
failed:
    LastReason = Err.Description
    CallFunction = CVErr(xlErrValue)
End Function

' Value2, because Value rounds cells that are formatted as currency to four decimals.
Private Function RangeValues(ByVal source As Range) As Variant
    Dim used As Range
    If source.Areas.Count > 1 Then
        Err.Raise vbObjectError + 1, "canact", "an argument has several areas; use one block of cells"
    End If
    If source.Rows.Count = source.Worksheet.Rows.Count Then
        Set used = source.Worksheet.UsedRange
        Set source = source.Resize(used.Row + used.Rows.Count - 1)
    End If
    RangeValues = source.Value2
End Function

Private Function FromReply(ByVal reply As Variant) As Variant
    Dim height As Long, breadth As Long, r As Long, c As Long, grid() As Variant
    height = reply(0)
    breadth = reply(1)
    If Len(reply(2)) > 0 Then LastReason = reply(2)
    If height * breadth = 1 Then
        FromReply = ToCell(reply(3))
        Exit Function
    End If
    ReDim grid(1 To height, 1 To breadth)
    For r = 1 To height
        For c = 1 To breadth
            grid(r, c) = ToCell(reply(2 + (r - 1) * breadth + c))
        Next c
    Next r
    FromReply = grid
End Function

Private Function ToCell(ByVal item As Variant) As Variant
    If VarType(item) <> vbString Then
        ToCell = item
    ElseIf Left$(item, 1) = "#" Then
        ToCell = CVErr(CLng(Mid$(item, 2)))
    Else
        ToCell = Mid$(item, 2)
    End If
End Function
